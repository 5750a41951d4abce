package org.cortiloop.decoders.trajectory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BinnedFeaturesTest {
    private static final double RATE_HZ = 12_207.03125;
    private static final QualityWatch.Limits LIMITS = new QualityWatch.Limits(100, 0, Float.POSITIVE_INFINITY);
    private static final int CHANNELS = 9, BINS = 12;
    private static final ChannelLayout LAYOUT = ChannelLayout.ofVoltages(
            IntStream.range(0, CHANNELS).mapToObj(c -> "E" + c).toList(), RATE_HZ);
    private static final Binning BINNING =
            new Binning(RATE_HZ, 100, LAYOUT.names(), Binning.bandsAt(RATE_HZ), true, List.of(60.0));

    private static float[] noise() {
        Random random = new Random(1);
        float[] frames = new float[CHANNELS * 1221 * BINS];
        for (int i = 0; i < frames.length; i++) {
            frames[i] = (float) (300 + 20 * random.nextGaussian());
        }
        return frames;
    }

    /** An invalid bin has no values. */
    private static double[][] bins(float[] frames, int longestPiece) {
        BinnedFeatures features = new BinnedFeatures(BINNING, LAYOUT, LIMITS, new BitSet());
        StepClock clock = new StepClock(100, RATE_HZ);
        Random cuts = new Random(longestPiece);
        double[][] bins = new double[BINS][];
        for (int bin = 0, sample = 0; bin < BINS; bin++) {
            while (sample < clock.endOf(bin + 1)) {
                int count = (int) Math.min(1 + cuts.nextInt(longestPiece), clock.endOf(bin + 1) - sample);
                features.onFrames(frames, sample * CHANNELS, count);
                sample += count;
            }
            bins[bin] = features.endBin() ? features.values().clone() : new double[0];
        }
        return bins;
    }

    @Test
    void binsHoldWhatSciPysFiltersGive(@TempDir Path folder) throws IOException {
        float[] frames = noise();
        ByteBuffer bytes = ByteBuffer.allocate(frames.length * Float.BYTES);
        bytes.asFloatBuffer().put(frames);
        String printed = Prerequisites.python("scipy", """
                import sys, numpy as np, scipy.signal as ss
                rate = 12207.03125
                x = np.fromfile(sys.argv[1], '>f4').reshape(-1, 9).astype(float)
                x -= x.mean(1, keepdims=True)
                first, end = (int(np.ceil(k * rate / 10)) for k in (11, 12))
                for low, high in (1, 60), (60, 100), (100, 300), (300, 6000):
                    sos = np.vstack([np.hstack(ss.iirnotch(60, 30, rate)),
                                     ss.butter(4, low, 'high', fs=rate, output='sos'),
                                     ss.butter(4, high, 'low', fs=rate, output='sos')])
                    y = ss.sosfilt(sos, x, axis=0, zi=ss.sosfilt_zi(sos)[:, :, None] * x[0])[0]
                    print(*(y[first:end] ** 2).mean(0) * rate / 10)
                """, Files.write(folder.resolve("noise"), bytes.array()));
        double[] expected = Stream.of(printed.strip().split("\\s+"))
                .mapToDouble(Double::parseDouble)
                .toArray();

        double[] last = bins(frames, 5000)[BINS - 1];
        assertThat(last).hasSize(36).hasSameSizeAs(expected);
        for (int i = 0; i < last.length; i++) {
            assertThat(last[i]).isCloseTo(expected[i], withinPercentage(1e-4));
        }
    }

    @Test
    void aMissingSampleSpoilsItsBinAndThreeMoreHoweverTheFramesAreCut() {
        float[] frames = noise();
        frames[CHANNELS * (5 * 1221 + 700) + 8] = Float.NaN;

        double[][] bins = bins(frames, 5000);

        assertThat(IntStream.range(0, BINS).filter(bin -> bins[bin].length > 0)).containsExactly(3, 4, 9, 10, 11);
        assertThat(Arrays.stream(bins).flatMapToDouble(Arrays::stream)).allMatch(value -> value > 0 && value < 1e7);
        assertThat(bins(frames, 7)).isDeepEqualTo(bins);
    }

    @Test
    void bandsFollowTheRate() {
        assertThat(Binning.bandsAt(RATE_HZ)).last().isEqualTo(new Band(300, 6000));
        assertThat(Binning.bandsAt(1000)).hasSize(4).last().isEqualTo(new Band(300, 491));
        assertThat(Binning.bandsAt(512)).hasSize(3).last().isEqualTo(new Band(100, 251));
        assertThat(Binning.bandsAt(128)).containsExactly(new Band(1, 60));
    }
}
