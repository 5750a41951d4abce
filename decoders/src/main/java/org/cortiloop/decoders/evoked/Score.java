package org.cortiloop.decoders.evoked;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cortiloop.decoders.model.Unbounded;
import org.cortiloop.dsp.statistics.Descriptive;

/**
 * How well intensities were decoded.
 *
 * @param r2 the squared correlation, and 0 where either side does not vary
 */
public record Score(int sweeps, @Unbounded double rmse, double r2) {
    /** Sweeps that were decoded as NaN do not count; with none left, the RMSE is NaN. */
    public static Score of(double[] actual, double[] decoded) {
        int[] used = IntStream.range(0, actual.length)
                .filter(i -> !Double.isNaN(decoded[i]))
                .toArray();
        double[] xs = Arrays.stream(used).mapToDouble(i -> actual[i]).toArray();
        double[] ys = Arrays.stream(used).mapToDouble(i -> decoded[i]).toArray();
        double meanX = Descriptive.mean(xs);
        double meanY = Descriptive.mean(ys);
        double errors = 0;
        double xx = 0;
        double yy = 0;
        double xy = 0;
        for (int i = 0; i < xs.length; i++) {
            errors += (ys[i] - xs[i]) * (ys[i] - xs[i]);
            xx += (xs[i] - meanX) * (xs[i] - meanX);
            yy += (ys[i] - meanY) * (ys[i] - meanY);
            xy += (xs[i] - meanX) * (ys[i] - meanY);
        }
        return new Score(xs.length, Math.sqrt(errors / xs.length), xx * yy > 0 ? xy * xy / (xx * yy) : 0);
    }
}
