package org.cortiloop.server.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.console.bedside.Bedside;
import org.cortiloop.server.engine.core.Sender;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.live.Ending;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MonitoringTest {
    private static final Path FOLDER = Prerequisites.PROJECT_ROOT.resolve("deploy/monitoring");
    private static final Path PROMTOOL = Stream.of(
                    System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
            .map(folder -> Path.of(folder, "promtool"))
            .filter(Files::isExecutable)
            .findFirst()
            .orElse(Path.of("promtool"));
    private static final Pattern SELECTOR = Pattern.compile("\\b((?:cortiloop|jvm)[_:]\\w+)(?:\\{([^}]*)})?");

    /** Prometheus adds the others. */
    private static final Pattern OWN_LABEL = Pattern.compile("\\b(?!job|bed)\\w+=\"[^\"]*\"");

    @Test
    void everyMetricThatTheyNameIsServedAndFollowsTheSession() throws IOException {
        Protocol protocol = Protocol.parse("""
                amplifier: {driver: simulated, speed: 4}
                features: {channels: [G36], bandsHz: [[18, 22]]}
                loop: {warmUp: false, recording: false, bufferS: 60}
                """);
        try (Bedside bedside = new Bedside(false, line -> {})) {
            bedside.launch(protocol, null, true, Sender.commandLine());
            Await.until(
                    "a run",
                    () -> bedside.metrics().contains("\ncortiloop_run_active 1")
                            && bedside.metrics().contains("\ncortiloop_session_open 1"));
            List<String> served = bedside.metrics()
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .toList();
            assertThat(served).contains("cortiloop_session_failed 0.0", "cortiloop_stimulator_armed 0.0");

            List<String> recorded = rules().findValuesAsText("record");
            String expressions =
                    String.join("\n", rules().findValuesAsText("expr")) + "\n" + String.join("\n", panelQueries());
            assertThat(SELECTOR.matcher(expressions)
                            .results()
                            .filter(selector -> !recorded.contains(selector.group(1))))
                    .hasSizeGreaterThan(30)
                    .allSatisfy(selector -> assertThat(served)
                            .as(selector.group())
                            .anyMatch(line -> line.matches(selector.group(1) + "[ {].*")
                                    && OWN_LABEL
                                            .matcher(String.valueOf(selector.group(2)))
                                            .results()
                                            .allMatch(label -> line.contains(label.group()))));

            bedside.session().state().end(Ending.failure("Testing", new IOException("a fault")));
            assertThat(bedside.metrics().lines())
                    .contains("cortiloop_session_open 0.0", "cortiloop_run_active 0.0", "cortiloop_session_failed 1.0");
        }
    }

    @Test
    void prometheusAcceptsTheRulesAndTheirTestsPass() throws Exception {
        promtool("check", "rules", "alerts.yml");
        promtool("check", "config", "--syntax-only", "prometheus.yml");
        promtool("test", "rules", "alerts.test.yml");
        assertThat(Files.readString(FOLDER.resolve("alerts.test.yml"))).contains(rules().findValuesAsText("alert"));
    }

    @Test
    void everyPanelHasAValidQuery(@TempDir Path folder) throws Exception {
        List<String> queries = panelQueries();
        Object asRules = IntStream.range(0, queries.size())
                .mapToObj(i -> Map.of(
                        "record",
                        "panel:" + i,
                        "expr",
                        queries.get(i).replace("$__rate_interval", "1m").replace("$bed", ".*")))
                .toList();
        Path file = folder.resolve("panels.yml");
        new YAMLMapper()
                .writeValue(file.toFile(), Map.of("groups", List.of(Map.of("name", "panels", "rules", asRules))));
        assertThat(promtool("check", "rules", file.toString()))
                .contains(dashboard().get("panels").size() + " rules found");
    }

    private static JsonNode rules() throws IOException {
        return new YAMLMapper().readTree(FOLDER.resolve("alerts.yml").toFile());
    }

    private static JsonNode dashboard() throws IOException {
        return new ObjectMapper().readTree(FOLDER.resolve("ward-dashboard.json").toFile());
    }

    private static List<String> panelQueries() throws IOException {
        return dashboard().findValuesAsText("expr");
    }

    private static String promtool(String... arguments) throws IOException, InterruptedException {
        Prerequisites.require(Files.isExecutable(PROMTOOL), "promtool, from Debian's prometheus");
        Process process = new ProcessBuilder(Stream.concat(Stream.of(PROMTOOL.toString()), Stream.of(arguments))
                        .toList())
                .directory(FOLDER.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }
}
