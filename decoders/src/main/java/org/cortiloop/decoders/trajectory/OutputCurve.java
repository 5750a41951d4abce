package org.cortiloop.decoders.trajectory;

import java.util.Arrays;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Vectors;

/**
 * The paper's output function: a rising line with a few kinks. A finger that mostly rests is not a linear function of band
 * power, and this lets the answer rest with it.
 *
 * @param knots where the slope changes, in rising order
 * @param slopes before the first knot, between the knots, and after the last
 * @param level the output at the first knot
 */
public record OutputCurve(double[] knots, double[] slopes, double level) {
    private static final double[] KNOT_QUANTILES = {0.2, 0.5, 0.8};

    /** So that a patient's effort always moves the cursor, and never backwards. */
    private static final double LEAST_SLOPE = 0.1;

    private static final int SWEEPS = 100;

    public OutputCurve {
        if (knots.length == 0 || slopes.length != knots.length + 1) {
            throw new IllegalArgumentException("Each piece of a bend needs one slope");
        }
    }

    /** By least squares, one slope at a time, since each has a bound. */
    static OutputCurve fit(double[] answers, double[] actual) {
        double[] knots = Arrays.stream(KNOT_QUANTILES)
                .map(share -> Descriptive.quantile(answers, share))
                .toArray();
        double[] slopes = new double[knots.length + 1];
        double[] means = new double[slopes.length];
        double[][] pieces = new double[slopes.length][];
        for (int p = 0; p < slopes.length; p++) {
            int piece = p;
            double[] ways =
                    Arrays.stream(answers).map(x -> way(knots, piece, x)).toArray();
            means[p] = Descriptive.mean(ways);
            pieces[p] = Arrays.stream(ways).map(way -> way - means[piece]).toArray();
        }
        double mean = Descriptive.mean(actual);
        double[] residuals = Arrays.stream(actual).map(value -> value - mean).toArray();
        for (int step = 0; step < SWEEPS * slopes.length; step++) {
            int p = step % slopes.length;
            double squares = Vectors.dot(pieces[p], pieces[p]);
            double slope =
                    squares > 0 ? Math.max(LEAST_SLOPE, slopes[p] + Vectors.dot(pieces[p], residuals) / squares) : 1;
            Vectors.addScaled(residuals, slopes[p] - slope, pieces[p]);
            slopes[p] = slope;
        }
        return new OutputCurve(knots, slopes, mean - Vectors.dot(slopes, means));
    }

    double of(double answer) {
        double output = level;
        for (int piece = 0; piece < slopes.length; piece++) {
            output += slopes[piece] * way(knots, piece, answer);
        }
        return output;
    }

    /** How much of the way from the first knot to the answer lies in this piece. */
    private static double way(double[] knots, int piece, double answer) {
        if (piece == 0) {
            return Math.min(0, answer - knots[0]);
        }
        return Math.max(0, (piece < knots.length ? Math.min(answer, knots[piece]) : answer) - knots[piece - 1]);
    }
}
