package org.cortiloop.server.training.explain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.testing.Signals;
import org.cortiloop.server.training.classifier.TrialRecording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CaptureTest {
    @Test
    void bridgesWhatIsBlankedAndEndsARunAtAGapOrBadInput(@TempDir Path folder) throws IOException {
        ChannelLayout layout = ChannelLayout.ofVoltages(List.of("unused", "C3"), 100);
        float[] frames = new float[2 * 200];
        for (int t = 0; t < 200; t++) {
            frames[2 * t + 1] = t >= 30 && t < 35 ? 9000 : t == 150 ? Float.NaN : t;
        }
        try (Recording recording =
                Recordings.open(Signals.write(folder.resolve("a.vhdr"), layout, frames, List.of()))) {
            Capture capture = new Capture(
                    new Inputs(100, List.of("C3"), List.of(), 1, 200, 40, false),
                    TrialRecording.of("a", recording),
                    10,
                    190);
            capture.append(frames, 0, 30);
            capture.blank(5);
            capture.append(frames, 60, 70);
            capture.restart();
            capture.append(frames, 200, 100);

            List<SoundStretch> runs = capture.runs();

            assertThat(runs)
                    .extracting(run -> run.from() + "-" + run.end())
                    .containsExactly("10-100", "100-150", "151-200");
            for (int t = 0; t < 90; t++) {
                assertThat(runs.get(0).at(0, t)).isCloseTo(t - 44.5f, within(1e-4f));
            }
        }
    }
}
