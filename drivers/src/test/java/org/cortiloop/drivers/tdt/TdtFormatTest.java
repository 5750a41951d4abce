package org.cortiloop.drivers.tdt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import org.cortiloop.drivers.recording.Bytes;
import org.cortiloop.drivers.recording.Frames;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.drivers.recording.Samples;
import org.cortiloop.drivers.recording.SlowChannel;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TdtFormatTest {
    @TempDir
    Path folder;

    @Test
    void joinsStoresOfDifferentRatesAndKeepsGaps() throws IOException {
        for (Path path :
                List.of(Samples.tdt(folder), folder.resolve("tank_block.tsq"), folder.resolve("tank_block.tev"))) {
            try (Recording recording = Recordings.open(path)) {
                assertThat(recording.layout())
                        .isEqualTo(new ChannelLayout(
                                List.of(
                                        Channel.voltage("Wav1_1"),
                                        Channel.voltage("Wav1_2"),
                                        new Channel("Slow", "", 0)),
                                12207.03125));
                assertThat(Arrays.copyOfRange(Frames.all(recording), 14 * 3, 18 * 3))
                        .containsExactly(
                                new float[] {14, -14, 70, 15, -15, 70, 16, -16, 80, 17, -17, 85}, within(1e-5f));
                assertThat(recording.gaps()).containsExactly(new Gap(16, 8));
                assertThat(recording.markers()).containsExactly(new Marker(18, 0, "", "Stim=3"));
            }
        }
    }

    @Test
    void joinsTheHoursOfSevFilesAtTheUsersScale() throws IOException {
        try (Recording recording = Recordings.open(Samples.sev(folder), ReadOptions.NONE.withScaleUv(0.5))) {
            assertThat(recording.layout()).isEqualTo(ChannelLayout.ofVoltages(List.of("RAW1"), 12207.03125));
            assertThat(Frames.all(recording)).containsExactly(0.5f, 1, 1.5f);
        }
    }

    @Test
    void readsARealIndexAndNamesItsMissingSamples() throws IOException {
        Path block = Prerequisites.shared("data/tdt/Photometry-161823");
        String stem = "99761-170207-161634_Photometry-161823";
        assertThatThrownBy(() -> Recordings.open(block))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(stem + ".tev, which is missing");
        Files.copy(block.resolve(stem + ".tsq"), folder.resolve("b.tsq"));
        try (FileChannel tev =
                FileChannel.open(folder.resolve("b.tev"), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            tev.write(ByteBuffer.wrap(new Bytes().add(6f, 12f).toArray()), 80);
            tev.write(ByteBuffer.wrap(new Bytes().add(4f, 5f).toArray()), 1616);
            tev.write(ByteBuffer.allocate(1), 72_594_000);
        }
        try (Recording recording = Recordings.open(folder, ReadOptions.NONE.withScaleUv(1.0))) {
            assertThat(recording.layout().names())
                    .containsExactly("Fi1r_1", "Fi1r_2", "Fi1r_3", "Fi1r_4", "405R", "490R", "DelF");
            assertThat(recording.layout().rateHz()).isEqualTo(6103.515625);
            assertThat(recording.slowChannels()).extracting(SlowChannel::rateHz).containsOnly(25e6 / 24_576);
            assertThat(recording.sampleCount()).isEqualTo(31_508 / 4 * 512);
            assertThat(recording.gaps()).isEmpty();
            assertThat(recording.markers()).hasSize(661 + 9933 + 30);
            float[] frames = new float[14];
            recording.read(0, 2, frames);
            assertThat(frames).containsExactly(0, 0, 0, 4, 0, 0, 6, 0, 0, 0, 5, 0, 0, 7);
        }
    }
}
