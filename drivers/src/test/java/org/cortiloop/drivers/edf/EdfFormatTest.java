package org.cortiloop.drivers.edf;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.cortiloop.drivers.recording.Frames;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.drivers.recording.Samples;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EdfFormatTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void readsGapsMixedRatesTriggersAndAnnotations(int width) throws IOException {
        try (Recording recording = Recordings.open(Samples.edf(folder.resolve("misnamed.txt"), width, "-1"))) {
            assertThat(recording.layout().channels())
                    .containsExactly(
                            new Channel("Fast", Channel.MICROVOLTS, 50),
                            new Channel("Slow", "degC", 0),
                            new Channel("Status", "", 0));
            assertThat(Frames.channel(recording, 0)).startsWith(0, -0.5f, -1).hasSize(12);
            assertThat(Frames.channel(recording, 1)).containsExactly(0, 5, 10, 15, 20, 25, 30, 30, 40, 45, 50, 50);
            assertThat(recording.gaps()).containsExactly(new Gap(8, 12));
            assertThat(recording.markers())
                    .containsExactly(
                            new Marker(2, 2, "", "gr\u00FCn"),
                            new Marker(6, 1, "Trigger", "7"),
                            new Marker(8, 0, "", "in gap"),
                            new Marker(9, 0, "Stimulus", "S  1"),
                            new Marker(9, 0, "", "b"));
            assertThat(recording.warnings()).singleElement().asString().contains("never closed");
        }
    }

    @Test
    void trustsTheFileSizeOverTheRecordCount() throws IOException {
        try (Recording recording = Recordings.open(Samples.edf(folder.resolve("a.edf"), 2, "99999999"))) {
            assertThat(recording.sampleCount()).isEqualTo(12);
            assertThat(recording.warnings()).singleElement().asString().contains("99999999");
        }
    }
}
