package org.cortiloop.server.docs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.testing.ManualPage;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.engine.practice.Practice;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.cortiloop.server.engine.protocol.Demonstrable;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Folders;
import org.cortiloop.server.testing.Cli;

/** Follows one page in a folder of its own. It adds only flags that shorten a command, or keep it to itself. */
final class Walkthrough implements AutoCloseable {
    private static final Pattern ECHO = Pattern.compile("echo '(.*)' > (\\S+)");
    private static final Pattern FILE_KEY = Pattern.compile("\\b(model|restRecording): ([^\\s,}]+)");
    private static final Pattern SECTION = Pattern.compile("(?m)^(\\w+):.*(?:\n[ -].*)*");
    private static final double LONGEST_PRACTICE_S = 180;
    private static final double MOST_PRACTICE_VALUES = 3e7;

    private final ManualPage page;
    private final Path folder;
    private final StandIns standIns;
    private final List<Cli.Child> servers = new ArrayList<>();
    private final Map<String, String> emulated = new HashMap<>();

    Walkthrough(ManualPage page, Path folder, StandIns standIns) {
        this.page = page;
        this.folder = folder;
        this.standIns = standIns;
    }

    /** Runs a line that calls {@code cortiloop} or echoes into a file, and passes over any other. */
    void follow(String line) throws IOException {
        Matcher echo = ECHO.matcher(line);
        Optional<List<String>> words = ManualPage.argumentsOf(line);
        if (echo.matches()) {
            Files.writeString(folder.resolve(echo.group(2)), echo.group(1));
        } else if (words.isPresent()) {
            assertThat(line)
                    .as("%s: this could reach beyond loopback; list it in CommandsTest.ONLY_PARSED", page)
                    .doesNotContainPattern("--(listen|udp|scope|cues)\\b");
            run(
                    line,
                    new Invocation(words.get(), folder, this::input)
                            .set("--port", 0)
                            .set("--data", folder));
        }
    }

    /**
     * A block that names no paradigm and no features is laid over the page's first protocol, or else over a plain one. Any
     * block takes an earlier one's {@code stimulation}.
     */
    void checkYamlBlocks() throws IOException {
        Map<String, String> base = null;
        Map<String, String> inherited = new HashMap<>();
        for (String block : page.yamlBlocks()) {
            Map<String, String> own = sectionsOf(block);
            Map<String, String> sections = new LinkedHashMap<>(inherited);
            if (own.containsKey("paradigm") || own.containsKey("features")) {
                base = base == null ? own : base;
            } else {
                sections.putAll(base == null ? sectionsOf("features: {channels: all, bandsHz: [[18, 22]]}") : base);
            }
            sections.putAll(own);
            if (own.containsKey("stimulation")) {
                inherited.put("stimulation", own.get("stimulation"));
            }
            succeed(block, Cli.run("check", write("block.yaml", String.join("\n", sections.values()))));
        }
    }

    /** Ends the servers as Ctrl-C would. */
    void interruptServers() throws IOException, InterruptedException {
        for (Cli.Child server : servers) {
            // The JVM's own status, 143, is for a signal that comes between a server's last line and its handler.
            Cli.Result result = server.interrupt();
            assertThat(result.status()).as("%s: %s", page, result.err()).isIn(0, 143);
        }
    }

    @Override
    public void close() throws IOException {
        for (Cli.Child server : servers) {
            server.close();
        }
    }

    private void run(String line, Invocation command) throws IOException {
        switch (command.name()) {
            case "console", "player", "emulate" -> {
                serve(command);
                return;
            }
            case "demo", "run" -> {
                runLive(line, command);
                return;
            }
            case "probe", "relay" -> {
                assertThat(AmplifierChoice.read(Path.of(command.parameters.get(0)))
                                .settings())
                        .as("%s: '%s' needs a device; list it in CommandsTest.ONLY_PARSED", page, line)
                        .isInstanceOf(PatientSettings.class);
                command.set("--duration", 1);
            }
            case "train" ->
                command.addDefaults(ModelKind.named(command.names.get(1)).quickFlags());
            case "report" ->
                command.addDefaults(
                        List.of("--out", folder.resolve("report.html").toString()));
            case "explain" -> command.addDefaults(List.of("--step-hz", "10", "--to-hz", "30"));
            default -> {}
        }
        succeed(line, Cli.run(command.words()));
    }

    private void serve(Invocation command) throws IOException {
        Cli.Child server = Cli.start(
                command.set("--no-browser").set("--udp", 0).set("--json").words());
        servers.add(server);
        JsonNode ready = new ObjectMapper().readTree(server.awaitOutput("\\{\".*}(?=\\R)"));
        assertThat(ready.has("error")).as("%s: %s", page, ready).isFalse();
        if (ready.get("settings") instanceof ObjectNode keys) {
            String driver = command.parameters.get(0);
            keys.removeNulls();
            emulated.put(driver, keys.put("driver", driver).toString());
        }
    }

    /** Runs for a second. Later commands need more, so a stand-in or a longer run at full speed then takes the session's place. */
    private void runLive(String line, Invocation command) throws IOException {
        Protocol protocol =
                command.name().equals("run") ? isolated(Protocol.read(Path.of(command.parameters.get(0)))) : null;
        if (protocol != null) {
            command.parameters.set(
                    0,
                    Files.writeString(folder.resolve("isolated.yaml"), protocol.toYaml(protocol.amplifier()))
                            .toString());
        }
        Cli.Result result = Cli.run(command.set("--start")
                .set("--duration", 1)
                .set("--no-warm-up")
                .set("--json")
                .words());
        succeed(line, result);
        assertThat(result.json().get("steps").asInt())
                .as("%s: the steps of '%s'", page, line)
                .isPositive();
        Path session = command.value("--out").map(Path::of).orElse(null);
        if (session == null) {
            return;
        }
        if (protocol != null && protocol.amplifier().settings() instanceof PatientSettings patient) {
            Folders.delete(session);
            double valuesPerS = patient.layout().count() * patient.layout().rateHz();
            Practice.run(protocol, patient, Math.min(LONGEST_PRACTICE_S, MOST_PRACTICE_VALUES / valuesPerS), session);
        } else if (standIns.find(folder.relativize(session).toString()).isPresent()) {
            Folders.delete(session);
        }
    }

    /** A device gives way to the page's own emulator or to the paradigm's simulated patient, and nothing is sent anywhere. */
    private Protocol isolated(Protocol given) {
        assertThat(given.toYaml(null)).as("%s: a real stimulator", page).doesNotContain("stg4008");
        Protocol protocol =
                given.withValue("feedback.udp", null).without("connector").without("publish");
        AmplifierChoice<?> device = protocol.amplifier();
        if (device.settings() instanceof PatientSettings) {
            return protocol;
        }
        String patient = ((Demonstrable<?>) protocol.paradigmType())
                .demoPatient(PatientSettings.of(64, 1, 1))
                .patient();
        return protocol.with(
                "amplifier",
                emulated.getOrDefault(device.driver().name(), "{driver: simulated, patient: " + patient + "}"));
    }

    /** What an earlier command wrote; or a YAML block whose first line is the name as a comment; or a stand-in. */
    private Path input(String name) {
        return Optional.of(folder.resolve(name))
                .filter(Files::exists)
                .or(() -> page.yamlBlocks().stream()
                        .filter(block -> block.startsWith("# " + name + "\n"))
                        .findFirst()
                        .map(block -> write(name, block)))
                .or(() -> standIns.find(name))
                .orElseThrow(() -> new AssertionError(page + " names '" + name
                        + "', which no earlier command writes. Add it to StandIns, or begin a YAML block with '# "
                        + name + "'."));
    }

    private Path write(String name, String yaml) {
        try {
            return Files.writeString(
                    folder.resolve(name),
                    FILE_KEY.matcher(yaml)
                            .replaceAll(
                                    key -> Matcher.quoteReplacement(key.group(1) + ": '" + input(key.group(2)) + "'")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Map<String, String> sectionsOf(String yaml) {
        Map<String, String> sections = new LinkedHashMap<>();
        SECTION.matcher(yaml).results().forEach(section -> sections.put(section.group(1), section.group()));
        return sections;
    }

    private void succeed(String what, Cli.Result result) {
        assertThat(result.status())
                .as("%s: %s%n%s%s", page, what, result.out(), result.err())
                .isZero();
    }
}
