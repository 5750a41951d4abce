package org.cortiloop.decoders.evoked;

import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.cortiloop.decoders.model.Unbounded;

/**
 * How well intensities were decoded.
 *
 * @param r2 the squared correlation, and 0 where either side does not vary
 */
public record Score(int sweeps, @Unbounded double rmse, double r2) {
    /** Sweeps that were decoded as NaN do not count; with none left, the RMSE is NaN. */
    public static Score of(double[] actual, double[] decoded) {
        SimpleRegression line = new SimpleRegression();
        double errors = 0;
        for (int i = 0; i < actual.length; i++) {
            if (!Double.isNaN(decoded[i])) {
                line.addData(actual[i], decoded[i]);
                errors += (decoded[i] - actual[i]) * (decoded[i] - actual[i]);
            }
        }
        int count = (int) line.getN();
        return new Score(count, Math.sqrt(errors / count), line.getRSquare() > 0 ? line.getRSquare() : 0);
    }
}
