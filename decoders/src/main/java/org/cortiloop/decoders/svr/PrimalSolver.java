package org.cortiloop.decoders.svr;

import java.util.Arrays;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Indices;
import org.cortiloop.dsp.statistics.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Minimises {@code 1/2 sum(max(0, |K w + b - y| - epsilon)^2) + w'K w / (2 C)} by Newton steps with a line search.
 *
 * <p>While the same patterns lie outside the tube on the same sides, the loss is quadratic, and its minimum solves
 * {@code (K + I / C) w + b = y + side * epsilon} with {@code sum(w) = 0} over those patterns. Each call starts from the
 * last solution, which makes a walk along C cheap.
 *
 * <p>With many patterns and a large C, the line search lets only a few cross the edge in a step. So a large problem first takes
 * whole steps, which mostly settle the sides within a dozen but need not converge, and solves the earliest only roughly.
 */
final class PrimalSolver {
    private static final int MAX_STEPS = 2000, BISECTIONS = 40;
    private static final int MANY_PATTERNS = 600, MAX_WHOLE_STEPS = 20;

    /** Of the targets' standard deviation. */
    private static final double ROUGH_TOLERANCE = 1e-5;

    private enum Step {
        ROUGH,
        WHOLE,
        SEARCHED
    }

    private final double[][] kernel;
    private final double[] targets;
    private final int count;
    private @Nullable ConjugateGradients gradients;

    /** The system of the patterns that are outside now, if the last step has left it. */
    private @Nullable Cholesky system;

    private double[] weights;
    private double bias;
    private double[] residuals;
    private double lambda;
    private double epsilon;

    PrimalSolver(double[][] kernel, double[] targets) {
        this.kernel = kernel;
        this.targets = targets;
        count = targets.length;

        weights = new double[count];
        bias = Descriptive.mean(targets);
        residuals = residualsOf(weights, bias);
    }

    void solve(double c, double tube) {
        lambda = 1 / c;
        epsilon = tube;
        if (count >= MANY_PATTERNS) {
            settles(Step.ROUGH, MAX_WHOLE_STEPS);
            if (settles(Step.WHOLE, MAX_WHOLE_STEPS)) {
                return;
            }
        }
        settles(Step.SEARCHED, MAX_STEPS);
    }

    double[] weights() {
        return weights;
    }

    double bias() {
        return bias;
    }

    /** Each pattern's error in a fit without it. Exact where leaving it out moves no other across the tube's edge. */
    double[] spanErrors() {
        double[] errors = residuals.clone();
        int[] outside = outside();
        if (outside.length < 2) {
            return errors;
        }
        Cholesky factors = system == null ? factorise(outside) : system;
        system = null;
        double[] rowSums = factors.solve(Vectors.of(outside.length, i -> 1));
        double total = Arrays.stream(rowSums).sum();
        double[] diagonal = factors.intoInverseDiagonal();
        for (int i = 0; i < outside.length; i++) {
            double squaredSpan = 1 / (diagonal[i] - rowSums[i] * rowSums[i] / total);
            errors[outside[i]] = side(residuals[outside[i]]) * epsilon - weights[outside[i]] * squaredSpan;
        }
        return errors;
    }

    /** Chang and Lin's bound on the mean absolute leave-one-out error, which counts epsilon for a pattern in the tube. */
    double spanBound() {
        return Arrays.stream(spanErrors())
                .map(error -> Math.max(epsilon, Math.abs(error)))
                .average()
                .orElseThrow();
    }

    private boolean settles(Step kind, int mostSteps) {
        for (int taken = 0; taken < mostSteps; taken++) {
            if (!step(kind)) {
                return true;
            }
        }
        return false;
    }

    /** Takes one Newton step, and tells whether another is needed. */
    private boolean step(Step kind) {
        system = null;
        int[] outside = outside();
        double[] wanted = Vectors.of(outside.length, i -> targets[outside[i]] + side(residuals[outside[i]]) * epsilon);
        double[] found = Indices.pick(weights, outside);
        double nextBias = bias;
        if (outside.length > 0) {
            nextBias = kind == Step.ROUGH && outside.length >= MANY_PATTERNS
                    ? solveRoughly(outside, wanted, found)
                    : solveExactly(outside, wanted, found);
        }
        double[] nextWeights = new double[count];
        for (int i = 0; i < outside.length; i++) {
            nextWeights[outside[i]] = found[i];
        }
        double[] nextResiduals = residualsOf(nextWeights, nextBias);
        for (int i = 0; kind == Step.ROUGH && i < outside.length; i++) {
            // What an exact solution would leave, since a rough one errs by more than a large C lets a pattern lie
            // outside.
            nextResiduals[outside[i]] = side(residuals[outside[i]]) * epsilon - lambda * found[i];
        }
        boolean settled = sameSides(nextResiduals);
        if (settled || kind != Step.SEARCHED) {
            weights = nextWeights;
            bias = nextBias;
            residuals = nextResiduals;
            system = settled ? system : null;
            return !settled;
        }
        double share = searchLine(nextWeights, nextBias, nextResiduals);
        if (share == 0) {
            // Only rounding keeps a pattern on the tube's edge from settling.
            return false;
        }
        for (int i = 0; i < count; i++) {
            weights[i] += share * (nextWeights[i] - weights[i]);
            residuals[i] += share * (nextResiduals[i] - residuals[i]);
        }
        bias += share * (nextBias - bias);
        system = null;
        return true;
    }

    /** Fills in the weights, and returns the bias. */
    private double solveExactly(int[] outside, double[] wanted, double[] into) {
        system = factorise(outside);
        double[] forWanted = system.solve(wanted);
        double[] forOnes = system.solve(Vectors.of(outside.length, i -> 1));
        double offset = Descriptive.mean(forWanted) / Descriptive.mean(forOnes);
        Arrays.setAll(into, i -> forWanted[i] - offset * forOnes[i]);
        return offset;
    }

    /** Improves the weights, and returns the bias. */
    private double solveRoughly(int[] outside, double[] wanted, double[] into) {
        gradients = gradients == null ? new ConjugateGradients(kernel) : gradients;
        return gradients.improve(
                outside, lambda, wanted, into, ROUGH_TOLERANCE * Math.sqrt(Descriptive.variance(targets)));
    }

    private Cholesky factorise(int[] outside) {
        return new Cholesky(outside.length, (i, j) -> kernel[outside[i]][outside[j]] + (i == j ? lambda : 0));
    }

    /** The loss is convex along the step, so its slope has one zero. */
    private double searchLine(double[] nextWeights, double nextBias, double[] nextResiduals) {
        double penaltySlope = 0;
        double penaltyCurvature = 0;
        for (int i = 0; i < count; i++) {
            double kernelTimesStep = nextResiduals[i] - residuals[i] - (nextBias - bias);
            penaltySlope += lambda * weights[i] * kernelTimesStep;
            penaltyCurvature += lambda * (nextWeights[i] - weights[i]) * kernelTimesStep;
        }
        double low = 0;
        double high = 2;
        for (int halving = 0; halving < BISECTIONS; halving++) {
            double share = (low + high) / 2;
            double slope = penaltySlope + share * penaltyCurvature;
            for (int i = 0; i < count; i++) {
                double change = nextResiduals[i] - residuals[i];
                double residual = residuals[i] + share * change;
                double beyond = Math.abs(residual) - epsilon;
                slope += beyond > 0 ? Math.copySign(beyond, residual) * change : 0;
            }
            if (slope < 0) {
                low = share;
            } else {
                high = share;
            }
        }
        // The far end, so that a pattern at whose edge the minimum lies has crossed it.
        return low == 0 ? 0 : high;
    }

    private double[] residualsOf(double[] someWeights, double someBias) {
        double[] result = new double[count];
        Arrays.setAll(result, i -> someBias - targets[i]);
        for (int j = 0; j < count; j++) {
            double weight = someWeights[j];
            if (weight != 0) {
                double[] row = kernel[j];
                for (int i = 0; i < count; i++) {
                    result[i] += weight * row[i];
                }
            }
        }
        return result;
    }

    private boolean sameSides(double[] others) {
        for (int i = 0; i < count; i++) {
            if (side(others[i]) != side(residuals[i])) {
                return false;
            }
        }
        return true;
    }

    private int[] outside() {
        return Indices.where(count, i -> side(residuals[i]) != 0);
    }

    private int side(double residual) {
        return residual > epsilon ? 1 : residual < -epsilon ? -1 : 0;
    }
}
