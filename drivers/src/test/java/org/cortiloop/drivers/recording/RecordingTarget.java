package org.cortiloop.drivers.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.cortiloop.drivers.export.ExportFormat;
import org.cortiloop.drivers.export.ExportOptions;
import org.cortiloop.drivers.export.ExportResult;
import org.cortiloop.drivers.export.Exports;
import org.cortiloop.drivers.parsing.FrameReader;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.FuzzTarget;
import org.cortiloop.dsp.testing.Parts;

/** The files of one format, which are opened, read to their end, and now and then exported. */
abstract class RecordingTarget extends FuzzTarget {
    private static final ChannelLayout LAYOUT = ChannelLayout.ofVoltages(List.of("C3", "C4"), 250);

    private final String opened;
    private final List<String> names;

    interface Maker {
        void make(Path folder) throws IOException;
    }

    /** The input holds the files of these names, and the empty name opens their folder. */
    RecordingTarget(String opened, String... names) {
        this.opened = opened;
        this.names = List.of(names);
    }

    final byte[] seed(Maker maker) throws IOException {
        Path folder = emptyFolder();
        maker.make(folder);
        return Parts.pack(folder, names);
    }

    /** What our own writer makes of a short signal with a marker and a gap. */
    final byte[] exported(ExportFormat format) throws IOException {
        FrameReader ramp = (firstFrame, frameCount, frames) -> {
            for (int i = 0; i < frameCount * LAYOUT.count(); i++) {
                frames[i] = (float) (firstFrame * LAYOUT.count() + i) / 4;
            }
        };
        Recording recording = new StoredRecording(
                "",
                LAYOUT,
                15,
                List.of(new Marker(2, 3, "Stimulus", "S  1")),
                List.of(new Gap(10, 5)),
                List.of(),
                List.of(),
                ramp,
                () -> {});
        return seed(folder -> Exports.write(recording, format, folder.resolve(opened), ExportOptions.NONE, done -> {}));
    }

    @Override
    protected final boolean read(byte[] input) throws IOException {
        Path folder = Parts.unpack(input, emptyFolder(), names);
        try (Recording recording = Recordings.open(folder.resolve(opened))) {
            // A refusal comes on opening or not at all.
            org.junit.jupiter.api.Assertions.assertDoesNotThrow(() -> Frames.all(recording));
            assertThat(recording.markers()).allMatch(marker -> marker.sample() >= 0 && marker.durationSamples() >= 0);
            assertThat(recording.gaps())
                    .isSortedAccordingTo(Comparator.comparingLong(Gap::sample))
                    .allMatch(gap ->
                            gap.sample() >= 0 && gap.sample() <= recording.sampleCount() && gap.lostSamples() >= 0);
            assertThat(recording.layout().names()).doesNotHaveDuplicates();
            int choice = Math.floorMod(Arrays.hashCode(input), 2 * ExportFormat.values().length + 1);
            if (choice < ExportFormat.values().length) {
                export(recording, ExportFormat.values()[choice], folder.resolve("export"));
            }
        }
        return true;
    }

    /** What we write, we must be able to read. */
    private static void export(Recording recording, ExportFormat format, Path folder) throws IOException {
        ExportOptions options = new ExportOptions("P01", "bci", null, null, false, null);
        ExportResult result = Exports.write(recording, format, Files.createDirectory(folder), options, done -> {});
        if (format == ExportFormat.EDF || format == ExportFormat.BDF || format == ExportFormat.BRAINVISION) {
            try (Recording copy = org.junit.jupiter.api.Assertions.assertDoesNotThrow(
                    () -> Recordings.open(result.files().get(0)))) {
                assertThat(copy.layout().count()).isEqualTo(recording.layout().count());
                assertThat(copy.sampleCount()).isEqualTo(recording.sampleCount());
            }
        }
    }
}
