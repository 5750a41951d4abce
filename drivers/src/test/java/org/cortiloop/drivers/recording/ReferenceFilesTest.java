package org.cortiloop.drivers.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cortiloop.drivers.parsing.Timeline;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Other programs' files give the values that MNE, or a direct parse, found in them. */
class ReferenceFilesTest {
    @TestFactory
    Stream<DynamicTest> everyFileGivesItsExpectedValues() throws IOException {
        Path folder = Prerequisites.shared("data/formats");
        JsonNode all =
                new ObjectMapper().readTree(folder.resolve("expected.json").toFile());
        return all.properties().stream()
                .filter(entry -> !entry.getValue().has("streams"))
                .map(entry -> DynamicTest.dynamicTest(
                        entry.getKey(), () -> check(folder.resolve(entry.getKey()), entry.getValue())));
    }

    private static void check(Path file, JsonNode expected) throws IOException {
        try (Recording recording = Recordings.open(file)) {
            assertThat(recording.layout().names())
                    .isEqualTo(expected.get("channel_names")
                            .valueStream()
                            .map(JsonNode::asText)
                            .toList());
            assertThat(recording.layout().rateHz())
                    .isEqualTo(expected.get("rate_hz").asDouble());
            assertThat(recording.sampleCount())
                    .isEqualTo(expected.get("samples").asLong());
            checkValues(recording, expected);
            checkMarkers(recording, expected);
            checkTriggers(recording, expected.path("status_channel"));
            checkNative(recording, expected.path("native"));
        }
    }

    private static void checkValues(Recording recording, JsonNode expected) throws IOException {
        for (Map.Entry<String, JsonNode> first : expected.get("first_values_uV").properties()) {
            int channel = recording.layout().indexOf(first.getKey());
            if (recording.slowChannels().stream().noneMatch(slow -> slow.index() == channel)) {
                float[] values = Frames.channel(recording, channel);
                assertStartsWith(values, first.getValue(), 1);
                assertClose(
                        values[values.length - 1],
                        expected.get("last_value_uV").get(first.getKey()).asDouble(),
                        1);
            }
        }
    }

    private static void checkMarkers(Recording recording, JsonNode expected) {
        List<Marker> markers = recording.markers().stream()
                .filter(marker -> !marker.type().equals("Trigger"))
                .toList();
        assertThat(markers)
                .hasSize(expected.path("marker_lines_in_file")
                        .asInt(expected.get("marker_count").asInt()));
        double rateHz = recording.layout().rateHz();
        for (JsonNode wanted : expected.get("first_markers")) {
            assertThat(markers).anySatisfy(marker -> {
                assertThat(marker.matches(wanted.get("text").asText())).isTrue();
                assertThat(marker.sample())
                        .isEqualTo(Math.round(wanted.get("onset_s").asDouble() * rateHz));
                assertThat(marker.durationSamples())
                        .isEqualTo(Math.round(wanted.get("duration_s").asDouble() * rateHz));
            });
        }
    }

    private static void checkTriggers(Recording recording, JsonNode status) {
        List<String> triggers = recording.markers().stream()
                .filter(marker -> marker.type().equals("Trigger"))
                .map(marker -> "[" + marker.sample() + "," + marker.description() + "]")
                .toList();
        assertThat(triggers).hasSize(status.path("event_count").asInt());
        assertThat(triggers.stream().limit(5).toList())
                .isEqualTo(status.path("first_events_sample_and_code")
                        .valueStream()
                        .map(JsonNode::toString)
                        .toList());
    }

    private static void checkNative(Recording recording, JsonNode direct) throws IOException {
        for (JsonNode signal : direct.path("signals")) {
            int channel = recording.layout().indexOf(signal.get("label").asText());
            SlowChannel own = recording.slowChannels().stream()
                    .filter(slow -> slow.index() == channel)
                    .findFirst()
                    .orElse(new SlowChannel(channel, recording.layout().rateHz(), Frames.channel(recording, channel)));
            assertThat(own.rateHz()).isEqualTo(signal.get("rate_hz").asDouble());
            assertStartsWith(
                    own.firstValues(),
                    signal.get("first_values"),
                    signal.get("unit").asText().equals("V") ? 1e6 : 1);
        }
        JsonNode starts = direct.path("record_starts_s");
        Timeline timeline = Timeline.of(recording.layout().rateHz(), recording.gaps());
        for (int record = 0; record < starts.size(); record++) {
            long sample =
                    record * recording.sampleCount() / direct.get("records").asLong();
            assertThat(timeline.secondsAt(sample)).isCloseTo(starts.get(record).asDouble(), within(1e-9));
        }
    }

    private static void assertStartsWith(float[] values, JsonNode expected, double unitUv) {
        for (int i = 0; i < expected.size(); i++) {
            assertClose(values[i], expected.get(i).asDouble(), unitUv);
        }
    }

    /** The expected values have four decimals, and ours are floats. */
    private static void assertClose(float value, double expected, double unitUv) {
        assertThat(value / unitUv).isCloseTo(expected, within(6e-5 + Math.abs(expected) * 1e-7));
    }
}
