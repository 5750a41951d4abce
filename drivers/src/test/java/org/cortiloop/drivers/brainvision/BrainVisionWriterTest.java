package org.cortiloop.drivers.brainvision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.cortiloop.drivers.parsing.Siblings;
import org.cortiloop.drivers.recording.Frames;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrainVisionWriterTest {
    private static final ChannelLayout LAYOUT = new ChannelLayout(
            List.of(
                    new Channel("C3, 50% [Comment", Channel.MICROVOLTS, 3276.7f),
                    new Channel("SpO2", "%", 0),
                    new Channel("Code", "", 0)),
            300);
    private static final float[] FRAMES = {1.5f, 98, 0, -2.25f, 97, 1, 1e-7f, 96, 2, 3e6f, 95, 3};
    private static final Marker CUE = new Marker(1, 2, "Stimulus", "links, 5% gr\u00F6\u00DFer");

    @TempDir
    Path folder;

    private BrainVisionWriter write() throws IOException {
        BrainVisionWriter writer =
                new BrainVisionWriter(folder.resolve("a.vhdr"), LAYOUT, LocalDateTime.of(2024, 1, 2, 3, 4, 5));
        writer.writeFrames(FRAMES, 0, 1);
        writer.writeFrames(FRAMES, 3, 3);
        writer.writeMarker(CUE);
        writer.writeGap(new Gap(2, 120));
        writer.writeMarker(new Marker(3, 0, "", "two\nMk9=lines"));
        return writer;
    }

    @Test
    void readsBackBeforeItIsClosed() throws IOException {
        try (BrainVisionWriter writer = write();
                Recording recording = Recordings.open(folder.resolve("a.vhdr"))) {
            writer.force();
            assertThat(recording.layout()).isEqualTo(LAYOUT);
            assertThat(Frames.all(recording)).isEqualTo(FRAMES);
            assertThat(recording.gaps()).containsExactly(new Gap(2, 120));
            assertThat(recording.markers()).hasSize(4).contains(CUE, new Marker(3, 0, "", "two Mk9=lines"));
            assertThat(recording.warnings()).isEmpty();
        }
    }

    @Test
    void mneReadsIt() throws IOException {
        write().close();
        String script = """
                import mne, sys
                raw = mne.io.read_raw(sys.argv[1], verbose='error')
                print(raw.ch_names[0], raw.info['sfreq'], round(raw.get_data()[0, 1] * 1e6, 6), raw.info['meas_date'].year)
                print(raw.annotations.description[1], len(raw.annotations))
                """;
        assertThat(Prerequisites.python("mne", script, folder.resolve("a.vhdr")).lines())
                .containsExactly("C3, 50% [Comment 300.0 -2.25 2024", "Stimulus/" + CUE.description() + " 4");
    }

    @Test
    void everyRateComesBackToTheBit() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        double[] rates = DoubleStream.concat(
                        DoubleStream.of(160, 12207.03125, 381469.7265625, Math.nextUp(300.0), 0.1),
                        random.doubles(20, 1, 50_000))
                .toArray();
        for (double rateHz : rates) {
            Path vhdr = folder.resolve(rateHz + ".vhdr");
            new BrainVisionWriter(vhdr, ChannelLayout.ofVoltages(List.of("C3"), rateHz), null).close();
            try (Recording recording = Recordings.open(vhdr)) {
                assertThat(recording.layout().rateHz()).isEqualTo(rateHz);
            }
        }
    }

    @Test
    void aSetCutAtAnyByteOpensWithNothingWrongInIt() throws IOException {
        write().close();
        List<Marker> whole;
        try (Recording recording = Recordings.open(folder.resolve("a.vhdr"))) {
            whole = recording.markers();
        }
        for (String name : List.of("a.vmrk", "a.eeg")) {
            byte[] bytes = Files.readAllBytes(folder.resolve(name));
            for (int length = 0; length <= bytes.length; length++) {
                Files.write(folder.resolve(name), Arrays.copyOf(bytes, length));
                try (Recording recording = Recordings.open(folder.resolve("a.vhdr"))) {
                    assertThat(recording.markers())
                            .isEqualTo(whole.subList(0, recording.markers().size()));
                    assertThat(recording.gaps()).isSubsetOf(List.of(new Gap(2, 120)));
                    assertThat(Frames.all(recording))
                            .isEqualTo(Arrays.copyOf(FRAMES, name.equals("a.eeg") ? length / 12 * 3 : 12));
                }
            }
        }
    }

    @Test
    void overwritesNothingAndLeavesNothing() throws IOException {
        Files.writeString(folder.resolve("a.vhdr"), "precious");
        assertThatThrownBy(this::write).isInstanceOf(FileAlreadyExistsException.class);
        assertThat(Siblings.filesIn(folder)).containsExactly(folder.resolve("a.vhdr"));
        assertThat(folder.resolve("a.vhdr")).hasContent("precious");
    }
}
