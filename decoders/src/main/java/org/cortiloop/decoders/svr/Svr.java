package org.cortiloop.decoders.svr;

import java.util.Arrays;
import org.cortiloop.dsp.statistics.Distances;
import org.cortiloop.dsp.statistics.Indices;

/** A fitted regression: the bias plus a weighted kernel around each support vector. */
public record Svr(Hyperparameters hyperparameters, double bias, double[] weights, float[][] supportVectors) {
    /**
     * A fit, and how well it would do without each of its patterns.
     *
     * @param leftOut the span estimate of what a fit to all others answers for each pattern
     */
    public record Fit(Svr svr, double[] leftOut) {}

    public Svr {
        if (weights.length != supportVectors.length) {
            throw new IllegalArgumentException("Each support vector needs one weight");
        }
    }

    public static Fit fit(float[][] patterns, double[] targets, Hyperparameters chosen) {
        PrimalSolver solver = new PrimalSolver(Kernel.matrix(new Distances(patterns), chosen.sigma()), targets);
        solver.solve(chosen.c(), chosen.epsilon());
        double[] weights = solver.weights();
        int[] used = Indices.where(weights.length, i -> weights[i] != 0);
        double[] leftOut = solver.spanErrors();
        Arrays.setAll(leftOut, i -> targets[i] + leftOut[i]);
        return new Fit(
                new Svr(chosen, solver.bias(), Indices.pick(weights, used), Indices.pick(patterns, used)), leftOut);
    }

    /** Allocates nothing, and gives the same bits on any machine. */
    public double predict(float[] pattern) {
        double sum = bias;
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i] * Kernel.of(Kernel.squaredDistance(pattern, supportVectors[i]), hyperparameters.sigma());
        }
        return sum;
    }

    /** How far the nearest support vector is; infinite if there is none. Allocates nothing. */
    public double distanceTo(float[] pattern) {
        double least = Double.POSITIVE_INFINITY;
        for (float[] vector : supportVectors) {
            least = Math.min(least, Kernel.squaredDistance(pattern, vector));
        }
        return Math.sqrt(least);
    }
}
