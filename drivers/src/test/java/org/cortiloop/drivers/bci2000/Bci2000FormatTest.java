package org.cortiloop.drivers.bci2000;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.recording.Frames;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.drivers.recording.Samples;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class Bci2000FormatTest {
    @TestFactory
    Stream<DynamicTest> everySampleFileGivesItsExpectedValues() throws IOException {
        Path folder = Prerequisites.shared("data/bci2000");
        return new ObjectMapper()
                .readTree(folder.resolve("expected.json").toFile()).properties().stream()
                        .map(entry -> DynamicTest.dynamicTest(entry.getKey(), () -> {
                            checkSignal(folder.resolve(entry.getKey()), entry.getValue());
                            checkStates(folder.resolve(entry.getKey()), entry.getValue());
                        }));
    }

    private static void checkSignal(Path file, JsonNode expected) throws IOException {
        try (Recording recording = Recordings.open(file)) {
            assertThat(recording.layout().count())
                    .isEqualTo(expected.get("channels").asInt());
            assertThat(recording.layout().rateHz())
                    .isEqualTo(expected.get("sampling_rate_hz").asDouble());
            assertThat(recording.sampleCount())
                    .isEqualTo(expected.get("samples").asLong());
            float[] frames = Frames.all(recording);
            int count = recording.layout().count();
            for (int c = 0; c < count; c++) {
                int channel = c;
                double[] values = IntStream.range(0, frames.length / count)
                        .mapToDouble(i -> frames[i * count + channel])
                        .toArray();
                double mean = Arrays.stream(values).average().orElseThrow();
                double deviation = Math.sqrt(Arrays.stream(values)
                        .map(value -> (value - mean) * (value - mean))
                        .average()
                        .orElseThrow());
                double last = (expected.get("last_sample_raw").get(c).asDouble()
                                - expected.get("offset_raw").get(c).asDouble())
                        * expected.get("gain_uV").get(c).asDouble();
                assertThat(recording.layout().names().get(c))
                        .isEqualTo(expected.get("channel_names").path(c).asText("Ch" + (c + 1)));
                assertThat(new double[] {values[0], values[values.length - 1], mean, deviation})
                        .containsExactly(
                                new double[] {
                                    expected.get("first_sample_uV").get(c).asDouble(),
                                    last,
                                    expected.get("mean_uV").get(c).asDouble(),
                                    expected.get("sd_uV").get(c).asDouble()
                                },
                                within(1e-4));
            }
            for (String name :
                    List.of("TargetCode", "StimulusCode", "StimulusType", "Feedback", "SelectedTarget", "Running")) {
                JsonNode state = expected.get("states").path(name);
                List<Marker> runs = recording.markers().stream()
                        .filter(marker -> marker.label().startsWith(name + "="))
                        .toList();
                assertThat(runs)
                        .hasSize(
                                state.path("max").asLong() == 0
                                        ? 0
                                        : state.get("changes").asInt() + 1);
                assertThat(runs.stream()
                                .mapToLong(run -> run.durationSamples()
                                        * Long.parseLong(run.label().substring(name.length() + 1)))
                                .sum())
                        .isEqualTo(state.path("sum").asLong());
            }
        }
    }

    private static void checkStates(Path path, JsonNode expected) throws IOException {
        try (BinaryFile file = new BinaryFile(path)) {
            DatHeader header = DatHeader.read(file);
            assertThat(header.states()).hasSize(expected.get("states").size());
            for (State state : header.states()) {
                long sum = 0;
                for (long end = (long) header.bytes() + header.recordBytes();
                        end <= file.size();
                        end += header.recordBytes()) {
                    sum += state.valueIn(file.at(end - header.stateBytes(), header.stateBytes()));
                }
                assertThat(sum)
                        .as(state.name())
                        .isEqualTo(expected.get("states")
                                .get(state.name())
                                .get("sum")
                                .asLong());
            }
        }
    }

    @Test
    void readsInt32UnitsEscapesAndDefaults(@TempDir Path folder) throws IOException {
        try (Recording recording = Recordings.open(Samples.bci2000(folder.resolve("a.dat")))) {
            assertThat(recording.layout())
                    .isEqualTo(ChannelLayout.ofVoltages(List.of("Left Arm", "5%//x", "Ch3"), 500));
            assertThat(Frames.all(recording)).hasSize(18).startsWith(10_000, -2000, 33);
            assertThat(recording.markers())
                    .containsExactly(
                            new Marker(0, 2, "", "TargetCode=0"),
                            new Marker(2, 2, "", "TargetCode=" + 0xAE51),
                            new Marker(4, 2, "", "TargetCode=0"));
        }
    }

    @Test
    void keepsNestedParametersWholeAndStopsAtTheCount() {
        Parameter parameter = Parameter.parse("Demo matrix M= 1 [x y] { matrix 1 { a } b } % 5 // comment");
        assertThat(parameter.columns().labels()).containsExactly("x", "y");
        assertThat(parameter.values()).containsExactly("{ matrix 1 { a } b }", "");
    }
}
