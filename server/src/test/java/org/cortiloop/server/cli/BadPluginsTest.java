package org.cortiloop.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.lsl.LslDriver;
import org.cortiloop.drivers.plugin.Plugins;
import org.cortiloop.drivers.recording.RecordingFormat;
import org.cortiloop.drivers.simulated.PatientModel;
import org.cortiloop.drivers.stimulator.StimulatorDriver;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.engine.protocol.ParadigmType;
import org.cortiloop.server.engine.report.ReportKind;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A jar with every kind of fault, and sound plug-ins listed after the faulty ones. */
class BadPluginsTest {
    private static final String SOURCE = """
            import java.nio.file.Path;
            import org.cortiloop.drivers.amplifier.*;
            import org.cortiloop.drivers.recording.*;
            import org.cortiloop.server.cli.Subcommand;
            import org.cortiloop.server.engine.model.*;
            import picocli.CommandLine.*;

            public class Lab {
                public static class Unshipped {}
                public record UnshippedKeys() {}
                public record Keys() {}
                public static class Driver implements AmplifierDriver {
                    public String name() { return "lab"; }
                    public Class settingsType() { return Keys.class; }
                    public Amplifier create(Record keys) { return null; }
                }
                public static class Twin extends Driver { public String name() { return "LSL"; } }
                public static class Keyless extends Driver { public Class settingsType() { return UnshippedKeys.class; } }
                public static class Unmade extends Driver { public Unmade() { throw new IllegalStateException("no licence"); } }
                public static class Unready extends Driver { static int port = Integer.parseInt("COM3"); }
                public static class Orphan extends Unshipped {}
                public static class Future {}
                public static class Format implements RecordingFormat {
                    public String name() { return "A lab's format"; }
                    public boolean recognises(Path path, byte[] head) { return false; }
                    public Recording open(Path path, ReadOptions options) { return null; }
                }
                public static class Nameless extends Format { public String name() { throw new AssertionError("to do"); } }
                public static class Kind implements ModelKind {
                    public String name() { return getClass().getSimpleName().toLowerCase(java.util.Locale.ROOT); }
                    public String description() { return "A lab's model."; }
                    public Trainer newTrainer() { return new Flags(); }
                    public Outcome evaluate(org.cortiloop.decoders.model.ModelFile model, Job job) { return null; }
                }
                @Command public static class Flags implements ModelKind.Trainer {
                    public ModelKind.Outcome train(Job job, long seed, Path model) { return null; }
                }
                public static class Bare extends Kind { public Trainer newTrainer() { return (job, seed, model) -> null; } }
                public static class Clashing extends Kind {
                    public Trainer newTrainer() { return new Flags() { @Option(names = "--debug") boolean debug; }; }
                }
                public static class Plain extends Subcommand { public Integer call() { return 7; } }
                @Command(name = "check") public static class Usurper extends Plain {}
                @Command(name = "hello") public static class Hello extends Plain {}
            }
            """;
    private static final Map<Class<?>, String> SERVICES = Map.of(
            AmplifierDriver.class,
            "Gone Twin Keyless Unmade Unready Driver",
            StimulatorDriver.class,
            "Orphan",
            ReportKind.class,
            "Lost",
            PatientModel.class,
            "Future",
            ParadigmType.class,
            "Keys",
            RecordingFormat.class,
            "Nameless Format",
            ModelKind.class,
            "Bare Clashing Kind",
            Subcommand.class,
            "Plain Usurper Hello");
    private static final Map<String, String> REASONS = Map.ofEntries(
            Map.entry("Gone", "the class Lab$Gone is missing"),
            Map.entry("Lost", "the class Lab$Lost is missing"),
            Map.entry("Twin", "there is a 'LSL' already"),
            Map.entry("Keyless", "the class Lab$UnshippedKeys is missing"),
            Map.entry("Unmade", "no licence"),
            Map.entry("Unready", "COM3"),
            Map.entry("Orphan", "the class Lab$Unshipped is missing"),
            Map.entry("Future", "more recent version"),
            Map.entry("Keys", "it is no ParadigmType"),
            Map.entry("Nameless", "to do"),
            Map.entry("Bare", "@Command"),
            Map.entry("Clashing", "--debug"),
            Map.entry("Plain", "@Command"),
            Map.entry("Usurper", "there is a 'check' already"));
    private static final int CLASS_VERSION_OFFSET = 6;

    @TempDir
    static Path folder;

    private static Path jar;

    private final ClassLoader usualLoader = Thread.currentThread().getContextClassLoader();
    private final PrintStream usualErr = System.err;
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final StringWriter out = new StringWriter();
    private URLClassLoader plugins;

    @BeforeAll
    static void buildTheJar() throws IOException {
        Path classes = Files.createDirectory(folder.resolve("classes"));
        Path source = Files.writeString(folder.resolve("Lab.java"), SOURCE);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-d", classes.toString(), source.toString()))
                .isZero();
        jar = folder.resolve("our lab+.jar");
        try (JarOutputStream entries = new JarOutputStream(Files.newOutputStream(jar));
                Stream<Path> files = Files.list(classes)) {
            for (Path file :
                    files.filter(file -> !file.toString().contains("Unshipped")).toList()) {
                byte[] bytes = Files.readAllBytes(file);
                if (file.endsWith("Lab$Future.class")) {
                    bytes[CLASS_VERSION_OFFSET] = 1;
                }
                entries.putNextEntry(new JarEntry(file.getFileName().toString()));
                entries.write(bytes);
            }
            for (Map.Entry<Class<?>, String> service : SERVICES.entrySet()) {
                entries.putNextEntry(
                        new JarEntry("META-INF/services/" + service.getKey().getName()));
                entries.write(("\uFEFF# Ours\r\n\r\n" + service.getValue().replaceAll("\\w+", "Lab\\$$0 # ours\r\n"))
                        .getBytes(UTF_8));
            }
        }
    }

    @BeforeEach
    void install() throws IOException {
        plugins = new URLClassLoader(new URL[] {jar.toUri().toURL()}, usualLoader);
        Thread.currentThread().setContextClassLoader(plugins);
        System.setErr(new PrintStream(err, true, UTF_8));
    }

    @AfterEach
    void remove() throws IOException {
        System.setErr(usualErr);
        Thread.currentThread().setContextClassLoader(usualLoader);
        plugins.close();
        assertThat(Plugins.warnings()).isEmpty();
    }

    @Test
    void eachFaultGetsOneWarningThatNamesTheJarAndDoctorReportsIt() {
        assertThat(run("--help")).isZero();
        assertThat(run("schema")).isZero();
        assertThat(run("devices")).isZero();
        out.getBuffer().setLength(0);
        assertThat(run("doctor", "--strict", "--port", "0", "--data", folder.toString()))
                .isEqualTo(1);

        List<String> warnings = err.toString(UTF_8).lines().toList();
        assertThat(warnings).hasSameSizeAs(REASONS.keySet());
        REASONS.forEach((name, reason) -> assertThat(warnings)
                .filteredOn(warning -> warning.startsWith("The plug-in Lab$" + name + " in " + jar + " was left out"))
                .singleElement()
                .asString()
                .contains(reason));
        assertThat(out.toString())
                .contains(warnings)
                .containsPattern("warning +drivers")
                .containsPattern("warning +plug-ins");
    }

    @Test
    void soundPlugInsOfTheSameJarWorkAndNothingIsDisplaced() {
        assertThat(run("hello")).isEqualTo(7);
        assertThat(run("check")).isEqualTo(Subcommand.BAD_INPUT);
        assertThat(run("train", "--help")).isZero();
        assertThat(out.toString()).contains("A lab's model.").doesNotContain("bare", "clashing");
        assertThat(ModelKind.all()).extracting(ModelKind::name).contains("kind").doesNotContain("bare", "clashing");
        assertThat(AmplifierDriver.named("Lab").name()).isEqualTo("lab");
        assertThat(AmplifierDriver.named("lsl")).isInstanceOf(LslDriver.class);
        assertThatThrownBy(() -> AmplifierDriver.named("gone")).hasMessageContainingAll("Lab$Gone", "'LSL' already");
    }

    @Test
    void instancesAreNewAndInTheOrderOfTheFiles() {
        List<RecordingFormat> formats = Plugins.inOrder(RecordingFormat.class, RecordingFormat::name);
        assertThat(formats)
                .extracting(RecordingFormat::name)
                .hasSizeGreaterThan(2)
                .endsWith("A lab's format");
        assertThat(ParadigmType.named("motor-feedback")).isNotSameAs(ParadigmType.named("motor-feedback"));
    }

    private int run(String... arguments) {
        return Cortiloop.execute(new PrintWriter(out), new PrintWriter(System.err, true, UTF_8), arguments);
    }
}
