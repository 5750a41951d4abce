package org.cortiloop.decoders.evoked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PreprocessingTest {
    private static final Preprocessing PAPER = Preprocessing.suiting(5000, 5000, 4975, Preprocessing.Wishes.NONE);

    @Test
    void longSweepsGetThePapersSteps() {
        assertThat(PAPER).isEqualTo(new Preprocessing(5000, 200, 2275, 5, 155, 30, 5, 500, 50));
    }

    @Test
    void shortSweepsGetAShorterWindowAndNoFilter() {
        assertThat(Preprocessing.suiting(20_000, 8, 492, Preprocessing.Wishes.NONE))
                .isEqualTo(new Preprocessing(20_000, 8, 492, 2, 24, 30, 0, 0, 0));
    }

    @Test
    void aLowRateGetsFewerBinsAndNoLowPass() {
        assertThat(Preprocessing.suiting(160, 160, 160, Preprocessing.Wishes.NONE))
                .isEqualTo(new Preprocessing(160, 6, 73, 5, 155, 24, 5, 0, 50));
    }

    @Test
    void binsAreThoseOfScipysFiltersRunBackwards() throws IOException {
        float[] epoch = noise(1);
        String script = """
                import json, sys, numpy as np
                from scipy import signal
                x = np.float32(json.loads(sys.argv[1])).astype(float)[::-1]
                sos = np.vstack([signal.butter(2, 5, "high", fs=5000, output="sos"), signal.butter(2, 500, fs=5000, output="sos"),
                                 np.concatenate(signal.iirnotch(50, 10, fs=5000))])
                y = signal.sosfilt(sos, x, zi=signal.sosfilt_zi(sos) * x[0])[0][::-1]
                print(json.dumps(list(y[225:975].reshape(30, 25).mean(1))))
                """;
        float[] expected = new ObjectMapper()
                .readValue(Prerequisites.python("scipy", script, Arrays.toString(epoch)), float[].class);
        assertThat(bins(epoch)).containsExactly(expected, within(1e-4f));
    }

    @Test
    void theArtefactCannotRingIntoTheResponse() {
        float[] struck = noise(1);
        Arrays.fill(struck, PAPER.frameAt(0), PAPER.frameAt(5), 1e6f);
        assertThat(bins(struck)).containsExactly(bins(noise(1)));
    }

    @ParameterizedTest
    @CsvSource({"1, 0, false", "1, 600, false", "3, 600, false", "15, 0, true", "15, -300, true", "1e9, 0, true"})
    void onlyALongArtefactOutlastsTheLimit(double decayMs, double responseUv, boolean outlasts) {
        ArtefactTail tail = new ArtefactTail(PAPER, 20);
        for (int sweep = 0; sweep < 10; sweep++) {
            float[] epoch = noise(sweep);
            for (int t = PAPER.frameAt(0); t < epoch.length; t++) {
                double ms = (t - PAPER.frameAt(0)) / 5.0;
                epoch[t] +=
                        (float) (3000 * Math.exp(-ms / decayMs) + responseUv * Math.exp(-Math.pow((ms - 18) / 6, 2)));
            }
            tail.add(epoch, 1, 0, new SweepShaper(PAPER).baseline(epoch, 1, 0));
        }
        assertThat(tail.outlastsLimit()).isEqualTo(outlasts);
    }

    private static float[] noise(long seed) {
        Random random = new Random(seed);
        float[] epoch = new float[PAPER.epochSamples()];
        for (int t = 0; t < epoch.length; t++) {
            epoch[t] = (float) (700 + 15 * random.nextGaussian());
        }
        return epoch;
    }

    private static float[] bins(float[] epoch) {
        float[] bins = new float[PAPER.bins()];
        new SweepShaper(PAPER).shape(epoch, 1, 0, bins);
        return bins;
    }
}
