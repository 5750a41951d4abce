package org.cortiloop.dsp.statistics;

import java.util.Arrays;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.stat.descriptive.rank.Median;

/** Summaries of a sample. Each is NaN where the sample is too small for it. */
public final class Descriptive {
    private Descriptive() {}

    public static double mean(double... values) {
        return StatUtils.mean(values);
    }

    /** Of those that are finite. */
    public static double finiteMean(double... values) {
        return Arrays.stream(values).filter(Double::isFinite).average().orElse(Double.NaN);
    }

    public static double median(double... values) {
        return new Median().evaluate(values);
    }

    /** With n - 1 in the denominator. */
    public static double variance(double... values) {
        return values.length < 2 ? Double.NaN : StatUtils.variance(values);
    }

    /** The smallest value that at least this share of the sample does not exceed. */
    public static double quantile(double[] values, double share) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        int rank = (int) Math.ceil(share * sorted.length - 1e-9);
        return sorted.length == 0 ? Double.NaN : sorted[Math.max(0, rank - 1)];
    }
}
