package org.cortiloop.server.training.explain;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An unbroken piece of a recording, without its mean.
 *
 * @param from its first frame
 * @param values by channel; null for a member of the reference that has no number here
 */
record SoundStretch(long from, int samples, float[] @Nullable [] values) {
    /** Takes so many samples of each channel from {@code at} on, and bridges those that are NaN. */
    static SoundStretch of(long from, float[][] signal, int at, int samples) {
        float[] @Nullable [] values = new float[signal.length][];
        for (int channel = 0; channel < signal.length; channel++) {
            float[] own = Arrays.copyOfRange(signal[channel], at, at + samples);
            bridge(own);
            float mean = (float) IntStream.range(0, samples)
                    .mapToDouble(t -> own[t])
                    .average()
                    .orElseThrow();
            for (int t = 0; t < samples; t++) {
                own[t] -= mean;
            }
            values[channel] = Float.isFinite(mean) ? own : null;
        }
        return new SoundStretch(from, samples, values);
    }

    long end() {
        return from + samples;
    }

    /** Beyond either end, the mirror image. */
    float at(int channel, int t) {
        float[] own = values[channel];
        int place = Math.floorMod(t, 2 * samples);
        return own == null ? 0 : own[place < samples ? place : 2 * samples - 1 - place];
    }

    private static void bridge(float[] values) {
        int known = -1;
        for (int t = 0; t <= values.length; t++) {
            if (t < values.length ? Float.isFinite(values[t]) : known >= 0) {
                float start = values[known < 0 ? t : known];
                float end = values[t < values.length ? t : known];
                for (int between = known + 1; between < t; between++) {
                    values[between] = start + (end - start) * (between - known) / (t - known);
                }
                known = t;
            }
        }
    }
}
