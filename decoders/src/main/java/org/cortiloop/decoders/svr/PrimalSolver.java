package org.cortiloop.decoders.svr;

import java.util.Arrays;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Indices;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * Minimises {@code 1/2 sum(max(0, |K w + b - y| - epsilon)^2) + w'K w / (2 C)} by Newton steps with a line search.
 *
 * <p>While the same patterns lie outside the tube on the same sides, the loss is quadratic, and its minimum solves
 * {@code (K + I / C) w + b = y + side * epsilon} with {@code sum(w) = 0} over those patterns. Each call starts from the
 * last solution, which makes a walk along C cheap.
 */
final class PrimalSolver {
    private static final int MAX_STEPS = 2000, BISECTIONS = 40;

    private final double[][] kernel;
    private final double[] targets;
    private final int count;
    private final LinearSolverDense<DMatrixRMaj> cholesky;
    private final DMatrixRMaj system = new DMatrixRMaj(0, 0);
    private double[] weights;
    private double bias;
    private double[] residuals;
    private double lambda;
    private double epsilon;

    PrimalSolver(double[][] kernel, double[] targets) {
        this.kernel = kernel;
        this.targets = targets;
        count = targets.length;
        cholesky = LinearSolverFactory_DDRM.chol(1);
        weights = new double[count];
        bias = Descriptive.mean(targets);
        residuals = residualsOf(weights, bias);
    }

    void solve(double c, double tube) {
        lambda = 1 / c;
        epsilon = tube;
        for (int step = 0; step < MAX_STEPS; step++) {
            double[] nextWeights = new double[count];
            double nextBias = minimiseQuadratic(nextWeights);
            double[] nextResiduals = residualsOf(nextWeights, nextBias);
            if (sameSides(nextResiduals)) {
                weights = nextWeights;
                bias = nextBias;
                residuals = nextResiduals;
                return;
            }
            double share = searchLine(nextWeights, nextBias, nextResiduals);
            if (share == 0) {
                // Only rounding keeps a pattern on the tube's edge from settling.
                return;
            }
            for (int i = 0; i < count; i++) {
                weights[i] += share * (nextWeights[i] - weights[i]);
                residuals[i] += share * (nextResiduals[i] - residuals[i]);
            }
            bias += share * (nextBias - bias);
        }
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
        int size = outside.length;
        if (size < 2) {
            return errors;
        }
        factorise(outside);
        DMatrixRMaj inverse = new DMatrixRMaj(size, size);
        cholesky.invert(inverse);
        double[] rowSums = new double[size];
        double total = 0;
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                rowSums[i] += inverse.unsafe_get(i, j);
            }
            total += rowSums[i];
        }
        for (int i = 0; i < size; i++) {
            double squaredSpan = 1 / (inverse.unsafe_get(i, i) - rowSums[i] * rowSums[i] / total);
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

    /** Fills in the weights, and returns the bias. */
    private double minimiseQuadratic(double[] into) {
        int[] outside = outside();
        if (outside.length == 0) {
            return bias;
        }
        factorise(outside);
        DMatrixRMaj sides = new DMatrixRMaj(outside.length, 2);
        for (int i = 0; i < outside.length; i++) {
            sides.unsafe_set(i, 0, targets[outside[i]] + side(residuals[outside[i]]) * epsilon);
            sides.unsafe_set(i, 1, 1);
        }
        DMatrixRMaj solved = new DMatrixRMaj(outside.length, 2);
        cholesky.solve(sides, solved);
        double forTargets = 0;
        double forOnes = 0;
        for (int i = 0; i < outside.length; i++) {
            forTargets += solved.unsafe_get(i, 0);
            forOnes += solved.unsafe_get(i, 1);
        }
        double offset = forTargets / forOnes;
        for (int i = 0; i < outside.length; i++) {
            into[outside[i]] = solved.unsafe_get(i, 0) - offset * solved.unsafe_get(i, 1);
        }
        return offset;
    }

    private void factorise(int[] outside) {
        system.reshape(outside.length, outside.length);
        for (int i = 0; i < outside.length; i++) {
            double[] row = kernel[outside[i]];
            for (int j = 0; j < outside.length; j++) {
                system.unsafe_set(i, j, row[outside[j]] + (i == j ? lambda : 0));
            }
        }
        if (!cholesky.setA(system)) {
            throw new IllegalStateException("The kernel matrix is not positive definite");
        }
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
