package org.cortiloop.dsp.watch;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;

/** Frames, and simulated troubles to lay over them. Waveforms take the time since the trouble began, in seconds. */
public record Traces(float[] frames, int channels, double rateHz) {
    /** Gives a sample's new value. */
    public interface Change {
        double of(double sinceS, double uv);
    }

    /** Noise of 50 µV whose power falls above 10 Hz, as the cortex's does. */
    public static Traces background(int channels, double rateHz, double seconds) {
        Random random = new Random(1);
        float[] frames = new float[((int) (seconds * rateHz)) * channels];
        double kept = Math.exp(-2 * Math.PI * 10 / rateHz);
        for (int i = 0; i < frames.length; i++) {
            double before = i < channels ? 0 : frames[i - channels];
            frames[i] = (float) (kept * before + 50 * Math.sqrt(1 - kept * kept) * random.nextGaussian());
        }
        return new Traces(frames, channels, rateHz);
    }

    public static double sine(double hz, double s) {
        return Math.sin(2 * Math.PI * hz * s);
    }

    /** Spikes of height 1 that last about 50 ms. */
    public static double spikes(double hz, double s) {
        double fromPeak = (s % (1 / hz) - 0.04) / 0.012;
        return -Math.exp(-fromPeak * fromPeak / 2);
    }

    public Traces add(double fromS, double toS, DoubleUnaryOperator waveform) {
        return change(fromS, toS, channels, (s, uv) -> uv + waveform.applyAsDouble(s));
    }

    /** Changes the first channels. */
    public Traces change(double fromS, double toS, int count, Change change) {
        float[] changed = frames.clone();
        for (int t = (int) (fromS * rateHz); t < toS * rateHz && t < frames.length / channels; t++) {
            for (int i = t * channels; i < t * channels + count; i++) {
                changed[i] = (float) change.of(Math.max(0, t / rateHz - fromS), frames[i]);
            }
        }
        return new Traces(changed, channels, rateHz);
    }

    /** Sends the last block again and again. */
    public Traces repeat(double fromS, int blockFrames) {
        float[] changed = frames.clone();
        for (int i = ((int) (fromS * rateHz)) * channels; i < changed.length; i++) {
            changed[i] = changed[i - blockFrames * channels];
        }
        return new Traces(changed, channels, rateHz);
    }

    /** Fills the start of every period with the last value, on the first channels. */
    public Traces hold(double fromS, double heldS, double periodS, int count) {
        float[] changed = frames.clone();
        for (int t = Math.max(1, (int) (fromS * rateHz)); t < changed.length / channels; t++) {
            if ((t / rateHz - fromS) % periodS < heldS) {
                System.arraycopy(changed, (t - 1) * channels, changed, t * channels, count);
            }
        }
        return new Traces(changed, channels, rateHz);
    }

    public Watched watched() {
        return new Watched(frames, channels, rateHz);
    }
}
