package org.cortiloop.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingCommandsTest {
    @TempDir
    Path folder;

    private String errors = "";

    private String run(int status, Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int actual = Cortiloop.execute(
                new PrintWriter(out),
                new PrintWriter(err),
                Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        errors = err.toString();
        assertThat(actual).as(errors).isEqualTo(status);
        return out.toString();
    }

    private JsonNode json(Object... arguments) throws IOException {
        return new ObjectMapper()
                .readTree(run(
                        0,
                        Stream.concat(Arrays.stream(arguments), Stream.of("--json"))
                                .toArray()));
    }

    @Test
    void inspectShowsEachChannelsOwnRateAndValues() throws IOException {
        Path file = Prerequisites.shared("data/formats/pyedflib/test_generator.bdf");
        JsonNode facts = json("inspect", file);
        assertThat(facts.get("rateHz").asDouble()).isEqualTo(1000);
        assertThat(facts.get("channelRatesHz").get("ramp 7Hz").asDouble()).isEqualTo(500);
        assertThat(facts.get("firstValuesUv").get("ramp 7Hz").get(1).asDouble()).isCloseTo(-925.333, within(1e-3));
        assertThat(run(0, "inspect", file)).containsPattern("ramp 7Hz +brain +unit +\u00B5V +500 +-962\\.666");
    }

    @Test
    void aTableNeedsItsRateAndTakesEventsAndAScale() throws IOException {
        Path table = Files.writeString(folder.resolve("a.txt"), "C3;C4\n0,5;\n1,5;2\n");
        Path events = Files.writeString(folder.resolve("cues.txt"), "onset,label\n0.01,go\n");
        run(2, "inspect", table);
        assertThat(errors).contains("a.txt", "--rate");
        JsonNode facts = json("inspect", table, "--rate", 100, "--events", events, "--scale-uv", 1000, "--markers");
        assertThat(facts.get("firstValuesUv")).hasToString("{\"C3\":[500.0,1500.0],\"C4\":[null,2000.0]}");
        assertThat(facts.get("markerList").get(0).get("sample").asInt()).isEqualTo(1);
    }

    @Test
    void aSessionIsExportedUnderItsParticipantsCodeOnce() throws IOException {
        Path protocol = Files.writeString(folder.resolve("p.yaml"), """
                participant: P07
                features: {channels: [C3], bandsHz: [[18, 22]]}
                """);
        SplittableRandom random = new SplittableRandom(1);
        Path table = Files.writeString(
                folder.resolve("a.csv"),
                "C3\n" + random.doubles(400).mapToObj(value -> value + "\n").collect(Collectors.joining()));
        Path session = folder.resolve("session");
        run(0, "replay", table, "--rate", 200, "--protocol", protocol, "--out", session);
        Path events = Files.writeString(folder.resolve("cues.txt"), "onset,label\n1,go\n");
        Object[] export = {
            "export", session, "--events", events, "--to", "bids", "--modality", "ieeg", "--out", folder.resolve("set")
        };
        run(0, export);
        JsonNode copy = json("inspect", folder.resolve("set/sub-P07/ieeg/sub-P07_task-bci_ieeg.vhdr"));
        assertThat(copy.get("firstValuesUv"))
                .isEqualTo(json("inspect", table, "--rate", 200).get("firstValuesUv"));
        assertThat(copy.get("markerCounts").get("go").asInt()).isEqualTo(1);
        run(2, export);
        assertThat(errors).contains("never overwritten");
    }
}
