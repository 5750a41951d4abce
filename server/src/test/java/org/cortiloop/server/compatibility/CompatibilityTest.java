package org.cortiloop.server.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.server.analysis.report.Reports;
import org.cortiloop.server.console.bedside.DataFolder;
import org.cortiloop.server.console.bedside.ModelShelf;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.engine.protocol.ParadigmType;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.replay.Verification;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What earlier releases stored must open whole. If this fails, mend the reader or add a migration; never the fixtures. */
class CompatibilityTest {
    private static final Path ORIGINALS = Path.of("src/test/compatibility");

    /** All work is on this copy, so that no fault can change the originals. */
    @TempDir
    static Path copy;

    @TempDir
    Path scratch;

    @BeforeAll
    static void copyFixtures() throws IOException {
        copyTree(ORIGINALS, copy);
    }

    static List<String> releases() throws IOException {
        try (Stream<Path> entries = Files.list(ORIGINALS)) {
            return entries.filter(Files::isDirectory)
                    .map(folder -> folder.getFileName().toString())
                    .sorted()
                    .toList();
        }
    }

    static List<Arguments> sessions() throws IOException {
        return each(Expected::sessions);
    }

    static List<Arguments> models() throws IOException {
        return each(Expected::models);
    }

    @Test
    void everyParadigmAndKindOfModelHasAFixture() throws IOException {
        Set<String> paradigms = new TreeSet<>();
        Set<String> kinds = new TreeSet<>();
        for (String release : releases()) {
            Path folder = copy.resolve(release);
            Expected expected = Expected.read(folder);
            for (String name : expected.sessions().keySet()) {
                paradigms.add(Protocol.read(Expected.protocol(folder, name))
                        .paradigmType()
                        .name());
            }
            expected.models()
                    .keySet()
                    .forEach(kind -> kinds.add(
                            ModelFile.open(Expected.model(folder, kind)).kind()));
        }

        String remedy = "add the new one to FixtureWriter, and write a new folder";
        assertThat(paradigms).as(remedy).containsAll(ParadigmType.all().keySet());
        assertThat(kinds)
                .as(remedy)
                .containsAll(ModelKind.all().stream().map(ModelKind::name).toList());
    }

    @Test
    void noFixtureNamesAMachinesFolder() throws IOException {
        try (Stream<Path> tree = Files.walk(copy)) {
            for (Path file : tree.filter(Files::isRegularFile)
                    .filter(path -> !path.toString().endsWith(".eeg"))
                    .toList()) {
                assertThat(Files.readString(file))
                        .as("%s", file)
                        .doesNotContainPattern("/(tmp|home|Users)/|\\b[A-Z]:\\\\");
            }
        }
    }

    @ParameterizedTest(name = "{0}/{1}")
    @MethodSource("sessions")
    void sessionOpensWholeVerifiesAndReports(String release, String name, Expected.Contents stored) throws IOException {
        try (Session session = Session.open(Expected.session(copy.resolve(release), name))) {
            Verification verification = Verification.of(session);

            assertThat(verification.difference()).isNull();
            assertThat(verification.complete()).isTrue();
            assertThat(Expected.Contents.of(session, verification.steps())).isEqualTo(stored);
            assertThat(session.warnings()).isEmpty();
            assertThat(session.simulated()).isTrue();
        }
        Path report = scratch.resolve("report.html");
        Reports.write(List.of(Expected.session(copy.resolve(release), name)), List.of(), report);
        assertThat(Files.readString(report)).contains("SIMULATED");
    }

    /** The session's copy has the defaults of its day filled in, so a default that has changed since shows here. */
    @ParameterizedTest(name = "{0}/{1}")
    @MethodSource("sessions")
    void protocolPassesCheckAndMeansWhatItMeant(String release, String name) {
        Path written = Expected.protocol(copy.resolve(release), name);
        Protocol filledIn =
                Protocol.read(Expected.session(copy.resolve(release), name).resolve("protocol.yaml"));

        String checked = Cli.json("check", written).get("protocol").asText();

        assertThat(withoutModelPaths(checked)).isEqualTo(withoutModelPaths(filledIn.toYaml(filledIn.amplifier())));
    }

    @ParameterizedTest(name = "{0}/{1}")
    @MethodSource("models")
    void modelScoresAsItDid(String release, String kind, Expected.Score stored) {
        Path folder = copy.resolve(release);

        JsonNode found = Cli.json("evaluate", Expected.model(folder, kind), Expected.session(folder, stored.session()));

        assertThat(stored.numbers()).isNotEmpty();
        stored.numbers()
                .forEach((key, number) ->
                        assertThat(found.path(key).asDouble(Double.NaN)).as(key).isCloseTo(number, within(1e-6)));
    }

    @ParameterizedTest
    @MethodSource("releases")
    void consoleListsAndUsesItsModel(String release) throws IOException {
        ModelShelf shelf = new ModelShelf(new DataFolder(copy.resolve(release)));

        List<ModelShelf.Entry> entries = shelf.list(Expected.PARTICIPANT);

        assertThat(entries).hasSize(1);
        ModelShelf.Entry entry = entries.get(0);
        assertThat(entry.kind()).isEqualTo("lda");
        assertThat(entry.sessions()).containsExactly("screening");
        assertThat(entry.simulated()).isTrue();
        assertThat(entry.result()).contains("AUC");
        assertThat(shelf.report(Expected.PARTICIPANT, entry.id())).contains("AUC");
        Protocol protocol = shelf.protocol(Expected.PARTICIPANT, entry.id());
        assertThat(protocol.models()).hasSize(1);
        protocol.createParadigm(protocol.amplifier().layout().orElseThrow()).close();
    }

    @ParameterizedTest(name = "{0}/{1}")
    @MethodSource("models")
    void newerModelAsksForAnUpgrade(String release, String kind, Expected.Score stored) throws IOException {
        Path folder = copy.resolve(release);
        Path newer = Files.copy(Expected.model(folder, kind), scratch.resolve("newer.json"));
        raiseVersion(newer);

        assertAsksForUpgrade(Cli.run("evaluate", newer, Expected.session(folder, stored.session())));
    }

    @ParameterizedTest
    @ValueSource(strings = {"session.json", "protocol.yaml"})
    void newerSessionAsksForAnUpgrade(String file) throws IOException {
        copyTree(Expected.session(copy.resolve(releases().get(0)), "rest"), scratch);
        raiseVersion(scratch.resolve(file));

        assertAsksForUpgrade(Cli.run("verify", scratch));
    }

    private static void raiseVersion(Path file) throws IOException {
        Files.writeString(file, Files.readString(file).replaceFirst("([vV]ersion\"? ?: ?)\\d+", "$1999"));
    }

    private static void assertAsksForUpgrade(Cli.Result result) {
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("999", "upgrade Cortiloop");
    }

    private static String withoutModelPaths(String yaml) {
        return yaml.replaceAll("model: [^\\n]+", "model");
    }

    private static List<Arguments> each(Function<Expected, Map<String, ?>> part) throws IOException {
        List<Arguments> cases = new ArrayList<>();
        for (String release : releases()) {
            part.apply(Expected.read(ORIGINALS.resolve(release)))
                    .forEach((name, stored) -> cases.add(Arguments.of(release, name, stored)));
        }
        return cases;
    }

    private static void copyTree(Path from, Path to) throws IOException {
        try (Stream<Path> tree = Files.walk(from)) {
            for (Path file : tree.filter(Files::isRegularFile).toList()) {
                Path target = to.resolve(from.relativize(file));
                Files.createDirectories(target.getParent());
                Files.copy(file, target);
            }
        }
    }
}
