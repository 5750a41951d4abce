package org.cortiloop.benchmarks.workload;

import java.util.Arrays;

/** Burg's fit as the textbooks give it, for one channel in plain Java. Its time is R, the unit of all kernel budgets. */
public final class TextbookBurg {
    private final double[] forward;
    private final double[] backward;
    private final double[] coefficients;

    public TextbookBurg(int samples, int order) {
        forward = new double[samples];
        backward = new double[samples];
        coefficients = new double[order + 1];
    }

    /** Fits the window with its mean removed, and returns the residual power. */
    public double fit(double[] window) {
        int samples = window.length;
        double sum = 0;
        for (double value : window) {
            sum += value;
        }
        double power = 0;
        for (int t = 0; t < samples; t++) {
            forward[t] = window[t] - sum / samples;
            backward[t] = forward[t];
            power += forward[t] * forward[t];
        }
        Arrays.fill(coefficients, 0);
        coefficients[0] = 1;
        for (int order = 1; order < coefficients.length; order++) {
            double cross = 0;
            double squares = 0;
            for (int t = order; t < samples; t++) {
                cross += forward[t] * backward[t - 1];
                squares += forward[t] * forward[t] + backward[t - 1] * backward[t - 1];
            }
            double reflection = -2 * cross / squares;
            for (int t = samples - 1; t >= order; t--) {
                double before = forward[t];
                forward[t] = before + reflection * backward[t - 1];
                backward[t] = backward[t - 1] + reflection * before;
            }
            for (int i = 0; i <= order / 2; i++) {
                double low = coefficients[i];
                double high = coefficients[order - i];
                coefficients[i] = low + reflection * high;
                coefficients[order - i] = high + reflection * low;
            }
            power *= 1 - reflection * reflection;
        }
        return power / samples;
    }
}
