package org.cortiloop.server.training.explain;

import java.util.List;
import java.util.SplittableRandom;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * The Fourier transform of some runs, laid end to end in a circle. Any thread may filter it.
 *
 * <p>They share one transform because random phases keep the power: a run of one class, scrambled alone, would still tell
 * of its class at every frequency.
 */
final class Spectrum {
    /** Between two runs, since a filter rings for about half of this. */
    private static final double MARGIN_S = 2;

    private final int[] starts;
    private final double binHz;
    private final FloatFFT_1D fft;
    private final float[][] spectra;

    /** A random turn for each bin. All channels share it, which keeps their covariance at each frequency. */
    private final float[] turns;

    Spectrum(List<SoundStretch> runs, int channels, double rateHz) {
        starts = new int[runs.size() + 1];
        for (int i = 0; i < runs.size(); i++) {
            starts[i + 1] = starts[i] + runs.get(i).samples() + (int) (MARGIN_S * rateHz);
        }
        int length = quickLength(starts[runs.size()]);
        starts[runs.size()] = length;
        binHz = rateHz / length;
        fft = new FloatFFT_1D(length);
        spectra = new float[channels][length];
        for (int channel = 0; channel < channels; channel++) {
            for (int i = 0; i < runs.size(); i++) {
                lay(runs.get(i), runs.get((i + 1) % runs.size()), channel, starts[i], starts[i + 1]);
            }
            fft.realForward(spectra[channel]);
        }
        SplittableRandom random = new SplittableRandom(1);
        turns = new float[length];
        for (int i = 0; i < length; i += 2) {
            double angle = 2 * Math.PI * random.nextDouble();
            turns[i] = (float) StrictMath.cos(angle);
            turns[i + 1] = (float) StrictMath.sin(angle);
        }
    }

    /** Where a run lies in what {@link #through} returns. */
    int startOf(int run) {
        return starts[run];
    }

    /** The size of what {@link #through} returns. */
    long bytes() {
        return (long) Float.BYTES * spectra.length * turns.length;
    }

    /** By channel and sample. */
    float[][] through(Passband band) {
        float[][] filtered = new float[spectra.length][turns.length];
        for (int i = 2; i < turns.length; i += 2) {
            double gain = band.gain(0.5 * i * binHz);
            double outside = band.scrambles() ? Math.sqrt(1 - gain * gain) : 0;
            float real = (float) (gain + outside * turns[i]);
            float imaginary = (float) (outside * turns[i + 1]);
            for (int channel = 0; channel < spectra.length; channel++) {
                float[] spectrum = spectra[channel];
                filtered[channel][i] = spectrum[i] * real - spectrum[i + 1] * imaginary;
                filtered[channel][i + 1] = spectrum[i] * imaginary + spectrum[i + 1] * real;
            }
        }
        for (float[] channel : filtered) {
            fft.realInverse(channel, true);
        }
        return filtered;
    }

    /** After the run, its mirror image fades into that of the next, so that the transform meets no step. */
    private void lay(SoundStretch run, SoundStretch next, int channel, int from, int to) {
        int room = to - from - run.samples();
        for (int t = 0; t < to - from; t++) {
            double angle = t < run.samples() ? 0 : Math.PI / 2 * (t - run.samples() + 0.5) / room;
            spectra[channel][from + t] = angle == 0
                    ? run.at(channel, t)
                    : (float) (StrictMath.cos(angle) * run.at(channel, t)
                            + StrictMath.sin(angle) * next.at(channel, from + t - to));
        }
    }

    /** The next even number with no prime factor above 5. */
    private static int quickLength(int least) {
        for (int length = Math.max(2, least + least % 2); ; length += 2) {
            int rest = length;
            for (int prime = 2; prime <= 5; prime++) {
                while (rest % prime == 0) {
                    rest /= prime;
                }
            }
            if (rest == 1) {
                return length;
            }
        }
    }
}
