package org.cortiloop.server.training.eegnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.server.cli.Progress;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.Range;
import org.cortiloop.server.testing.Signals;
import org.cortiloop.server.training.classifier.Dataset;
import org.cortiloop.server.training.classifier.Trial;
import org.cortiloop.server.training.classifier.TrialFlags;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MendingTest {
    private static final int[] ALL = {0, 1, 2, 3, 4, 5};

    /** Channel c rises by c + 1 with each sample of true time, so that a right line restores every value. */
    private static String dsiRow(int t, int deadChannels, int heldAt) {
        return String.format(Locale.ROOT, "%.6f", t / 300.0)
                + IntStream.range(0, 6)
                        .mapToObj(c -> "," + (c + 1) * (c < deadChannels ? heldAt : t))
                        .collect(Collectors.joining())
                + "," + t % 256 + "\n";
    }

    private static Recording dsi(Path folder) throws IOException {
        StringBuilder text = new StringBuilder(
                "# Sample_Frequency_(Hz) =,300\n# Sensor_Data_Units =,uV\nTime,P3,C3,F3,F4,C4,P4,ADC_Sequence\n");
        for (int t = 0; t < 3000; t++) {
            boolean lost = (t >= 300 && t < 330) || (t >= 900 && t < 931);
            int dead = t >= 600 && t < 610 ? 5 : t >= 1500 && t < 1600 ? 6 : t >= 2100 && t < 2110 ? 4 : 0;
            text.append(lost ? "" : dsiRow(t, dead, t / 300 * 300 - 1));
        }
        Files.writeString(
                folder.resolve("dsi_events.csv"),
                "start,end,task,stimulation\n0,7,left,off\n7,8.5,right,2 mA\n8.5,10,right,2MA\n");
        return Recordings.open(Files.writeString(folder.resolve("dsi.csv"), text));
    }

    @Test
    void fillsHolesOfUpToATenthOfASecondAndKeepsLongerOnesAsGaps(@TempDir Path folder) throws IOException {
        try (Recording raw = dsi(folder)) {
            Mended mended = new Mended(raw, ALL);
            int[] times = IntStream.range(0, 3000)
                    .filter(t -> !(t >= 900 && t < 931) && !(t >= 1500 && t < 1600))
                    .toArray();
            assertThat(mended.sampleCount()).isEqualTo(times.length);
            assertThat(mended.gaps()).containsExactly(new Gap(900, 0), new Gap(1469, 0));
            assertThat(mended.droppedSamples()).isEqualTo(110);
            assertThat(mended.filledHoles()).isEqualTo(2);

            float[] frames = new float[7 * 6];
            for (int first = 0; first + 7 <= times.length; first += 7) {
                mended.read(first, 7, frames);
                for (int i = 0; i < frames.length; i++) {
                    int t = times[first + i / 6];
                    boolean onlyFourDead = t >= 2100 && t < 2110 && i % 6 < 4;
                    assertThat(frames[i]).isCloseTo((i % 6 + 1) * (onlyFourDead ? 2099f : t), within(0.01f));
                }
            }
        }
    }

    @Test
    void cutsTrialsAtTheGapsAndKeepsTheirSettings(@TempDir Path folder) throws IOException {
        try (Recording raw = dsi(folder)) {
            Dataset data = Mending.of(
                    datasetOf(raw),
                    new Inputs(300, Planted.LAYOUT.names(), List.of(), 1, 1000, 40, false),
                    warning -> {});

            assertThat(data.trials())
                    .containsExactly(
                            new Trial(0, 1, 0, 900, "off", 0),
                            new Trial(0, 1, 900, 1469, "off", 0),
                            new Trial(0, 1, 1469, 1969, "off", 0),
                            new Trial(0, 0, 1969, 2419, "2 mA", 2039),
                            new Trial(0, 0, 2419, 2869, "2 mA", 2489));
        }
    }

    @Test
    void aChangeOfSettingCutsATrial(@TempDir Path folder) throws IOException {
        List<Marker> markers = List.of(
                new Marker(0, 1500, "Comment", "left"),
                new Marker(400, 1, "Comment", "Setting: 1 mA"),
                new Marker(1000, 1, "Comment", "Setting: 3 mA"),
                new Marker(1500, 1500, "Comment", "right"),
                new Marker(2900, 1, "Comment", "Setting: off"));
        Path file = Signals.write(
                folder.resolve("a.vhdr"), Planted.LAYOUT, Signals.noise(Planted.LAYOUT, 3000, 1), markers);
        try (Recording recording = Recordings.open(file)) {
            assertThat(datasetOf(recording).trials())
                    .containsExactly(
                            new Trial(0, 1, 0, 400, "", 0),
                            new Trial(0, 1, 400, 1000, "1 mA", 0),
                            new Trial(0, 1, 1000, 1500, "3 mA", 0),
                            new Trial(0, 0, 1500, 2900, "3 mA", 1500));
        }
    }

    private static Dataset datasetOf(Recording recording) throws IOException {
        Job job = new Job(
                List.of(new Job.Input(Path.of("a"), recording)),
                Range.ALL,
                List.of(),
                Job.Watching.OFF,
                null,
                warning -> {},
                Progress::new);
        return new TrialFlags().dataset(job);
    }
}
