package org.cortiloop.dsp.statistics;

import java.util.Arrays;
import java.util.Random;
import org.hipparchus.stat.regression.SimpleRegression;

/**
 * A least-squares line, tested as by Walter and others (2012).
 *
 * @param p the share of random series, Gaussian with the same mean and sample variance, whose slope is steeper in the same
 *     direction; so it is one-sided. It is 1 for a level line
 */
public record Trend(double slope, double intercept, double r2, double p) {
    /** Needs two points at different x. */
    public static Trend of(double[] x, double[] y, int draws, long seed) {
        SimpleRegression line = new SimpleRegression();
        for (int i = 0; i < x.length; i++) {
            line.addData(x[i], y[i]);
        }
        double slope = line.getSlope();
        if (slope == 0 || Arrays.stream(y).distinct().count() == 1) {
            return new Trend(0, Descriptive.mean(y), 0, 1);
        }
        double meanX = Descriptive.mean(x);
        double scale = Math.sqrt(Descriptive.variance(y)) / line.getXSumSquares();
        // Of Java's generators only this one has its Gaussian values fixed by the specification.
        Random random = new Random(seed);
        int steeper = 0;
        for (int draw = 0; draw < draws; draw++) {
            double sum = 0;
            for (double at : x) {
                sum += (at - meanX) * random.nextGaussian();
            }
            steeper += sum * scale * Math.signum(slope) > Math.abs(slope) ? 1 : 0;
        }
        return new Trend(slope, line.getIntercept(), line.getRSquare(), (double) steeper / draws);
    }
}
