package org.cortiloop.decoders.erp;

import java.util.Arrays;
import org.cortiloop.dsp.statistics.Descriptive;

/** Bounds each channel's features, so that one blink cannot outvote all other flashes. */
public record Clipping(double[] lowUv, double[] highUv) {
    /** The median absolute deviation of a normal distribution, in standard deviations. */
    private static final double NORMAL_MAD = 0.6745;

    /** JSON has no infinity. */
    private static final double OPEN_UV = 1e30;

    /** At so many robust standard deviations from each channel's median; 0 clips nothing. */
    static Clipping at(double deviations, double[][] rows, int bins) {
        int channels = rows[0].length / bins;
        Clipping clipping = new Clipping(new double[channels], new double[channels]);
        for (int channel = 0; channel < channels; channel++) {
            int first = channel * bins;
            double[] values = Arrays.stream(rows)
                    .flatMapToDouble(row -> Arrays.stream(row, first, first + bins))
                    .toArray();
            double median = Descriptive.median(values);
            Arrays.setAll(values, i -> Math.abs(values[i] - median));
            double reach = deviations * Descriptive.median(values) / NORMAL_MAD;
            clipping.lowUv[channel] = reach > 0 ? median - reach : -OPEN_UV;
            clipping.highUv[channel] = reach > 0 ? median + reach : OPEN_UV;
        }
        return clipping;
    }

    /** Whether most of a channel's features lie out of bounds. */
    public boolean isWild(double[] features, int channel) {
        int bins = features.length / lowUv.length;
        int outside = 0;
        for (int i = channel * bins; i < (channel + 1) * bins; i++) {
            outside += features[i] < lowUv[channel] || features[i] > highUv[channel] ? 1 : 0;
        }
        return 2 * outside > bins;
    }

    /** A wild channel would still outvote the others from its bounds, so it gets its median. */
    void apply(double[] features) {
        int bins = features.length / lowUv.length;
        for (int channel = 0; channel < lowUv.length; channel++) {
            double low = lowUv[channel];
            double high = highUv[channel];
            boolean wild = isWild(features, channel);
            for (int i = channel * bins; i < (channel + 1) * bins; i++) {
                features[i] = wild ? (low + high) / 2 : Math.max(low, Math.min(high, features[i]));
            }
        }
    }
}
