package org.cortiloop.dsp.burg;

/** What a window is multiplied by, after its trend is taken out. The loss of power is not made up for. */
public enum Taper {
    RECTANGULAR(0, 0, false),
    HAMMING(0.46, 0, false),
    HANN(0.5, 0, false),
    BLACKMAN(0.5, 0.08, false),
    /** Only the falling half, which fades out the newest samples: what BCI2000 did up to 2014 at least. */
    HALF_HAMMING(0.46, 0, true),
    HALF_HANN(0.5, 0, true),
    HALF_BLACKMAN(0.5, 0.08, true);

    private final double first;
    private final double second;
    private final boolean half;

    Taper(double first, double second, boolean half) {
        this.first = first;
        this.second = second;
        this.half = half;
    }

    double[] weights(int samples) {
        double[] weights = new double[samples];
        for (int i = 0; i < samples; i++) {
            // An even window has 1 at both of its middle samples.
            int fromEdge = 2 * i + 2 == samples || 2 * i == samples ? samples / 2 : Math.min(i, samples - 1 - i);
            double fromPeak = half ? Math.PI * i / samples : Math.PI - 2 * Math.PI * fromEdge / samples;
            weights[i] = 1 - first - second + first * StrictMath.cos(fromPeak) + second * StrictMath.cos(2 * fromPeak);
        }
        return weights;
    }
}
