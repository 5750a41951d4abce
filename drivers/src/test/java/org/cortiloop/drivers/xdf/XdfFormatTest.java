package org.cortiloop.drivers.xdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.cortiloop.drivers.recording.Bytes;
import org.cortiloop.drivers.recording.Frames;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.drivers.recording.Samples;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class XdfFormatTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"xdf/minimal.xdf", "xdf/clock_resets.xdf"})
    void publicSamplesGiveTheirExpectedValues(String name) throws IOException {
        Path shared = Prerequisites.shared("data/formats");
        try (Recording recording = Recordings.open(shared.resolve(name))) {
            for (JsonNode stream : new ObjectMapper()
                    .readTree(shared.resolve("expected.json").toFile())
                    .get(name)
                    .get("streams")) {
                List<JsonNode> first = stream.get("first_samples")
                        .valueStream()
                        .flatMap(JsonNode::valueStream)
                        .toList();
                if (stream.get("format").asText().equals("string")) {
                    assertThat(recording.markers().stream().map(Marker::label).toList())
                            .hasSize(stream.get("samples").asInt())
                            .startsWith(first.stream().map(JsonNode::asText).toArray(String[]::new));
                } else {
                    assertThat(recording.layout().count())
                            .isEqualTo(stream.get("channels").asInt());
                    assertThat(recording.layout().rateHz())
                            .isEqualTo(stream.get("nominal_rate_hz").asDouble());
                    assertThat(recording.sampleCount())
                            .isEqualTo(stream.get("samples").asLong());
                    float[] frames = Frames.all(recording);
                    IntStream.range(0, first.size())
                            .forEach(i ->
                                    assertThat(frames[i]).isCloseTo(first.get(i).floatValue(), within(1e-6f)));
                }
            }
            assertThat(recording.gaps().stream().map(Gap::sample).toList())
                    .isEqualTo(name.contains("resets") ? List.of(12_876L) : List.of());
        }
    }

    @Test
    void correctsClocksAcrossAResetAlsoWhenGzipped() throws IOException {
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve("a.xdfz")))) {
            out.write(Samples.xdf().toArray());
        }
        for (Path file : List.of(Samples.xdf().writeTo(folder.resolve("a.xdf")), folder.resolve("a.xdfz"))) {
            try (Recording recording = Recordings.open(file)) {
                assertThat(recording.layout()).isEqualTo(ChannelLayout.ofVoltages(List.of("C3"), 100));
                assertThat(Frames.all(recording))
                        .hasSize(300)
                        .startsWith(0, 1000)
                        .endsWith(299_000);
                assertThat(recording.gaps()).containsExactly(new Gap(200, 300));
                assertThat(recording.markers())
                        .containsExactly(new Marker(50, 0, "", "go"), new Marker(250, 0, "", "stop"));
            }
        }
    }

    @Test
    void goesOnAtTheBoundaryAfterDamage() throws IOException {
        byte[] bytes = Samples.xdf().toArray();
        String secondChunk = new String(
                new Bytes()
                        .add((short) 3, 7, (byte) 1, (byte) 100, (byte) 8, 11.0)
                        .toArray(),
                StandardCharsets.ISO_8859_1);
        bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf(secondChunk) - 1] = 0x7F;
        try (Recording recording = Recordings.open(Files.write(folder.resolve("a.xdf"), bytes))) {
            assertThat(recording.gaps()).containsExactly(new Gap(100, 400));
            assertThat(recording.markers()).contains(new Marker(150, 0, "", "stop"));
            assertThat(recording.warnings()).anyMatch(warning -> warning.contains("damaged"));
        }
    }

    @Test
    void aStreamIsChosenByName() throws IOException {
        Path file = Samples.xdf().writeTo(folder.resolve("a.xdf"));
        try (Recording recording = Recordings.open(file, ReadOptions.NONE.withStream("audio"))) {
            assertThat(Frames.all(recording)).containsExactly(-5);
            assertThat(recording.layout().channels().get(0).isVoltage()).isFalse();
        }
        assertThatThrownBy(() -> Recordings.open(file, ReadOptions.NONE.withStream("x")))
                .hasMessageContaining("'Amp', 'Audio'");
    }
}
