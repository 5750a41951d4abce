package org.cortiloop.decoders.erp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cortiloop.decoders.linear.LinearRule;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.special.Beta;

/**
 * Least squares with an intercept, on features chosen one at a time. Each step adds the outside feature with the least
 * p-value if that is low enough, or else removes the inside one with the greatest if that is too high, or else stops.
 */
public final class StepwiseRegression {
    /** A feature with less than this share of its variance left unexplained by those inside adds only rounding error. */
    private static final double LEAST_NEW_VARIANCE = 1e-9;

    /**
     * When features enter and leave.
     *
     * @param maxSteps a removal counts as one too
     */
    public record Rules(double pToEnter, double pToRemove, int maxSteps) {
        /** Those of BCI2000's P300Classifier. */
        public static final Rules USUAL = new Rules(0.10, 0.15, 60);
    }

    /** Centred and of length 1, or all 0 for a constant. */
    private final double[][] columns;

    private final double[] means;
    private final double[] lengths;
    private final double[] withTarget;
    private final int rowCount;
    private final List<Integer> inside = new ArrayList<>();

    /** For each inside feature, its correlation with every feature. */
    private final List<double[]> correlations = new ArrayList<>();

    private DMatrixRMaj inverse = new DMatrixRMaj(0, 0);
    private double[] coefficients = new double[0];
    private double unexplained = 1;

    private StepwiseRegression(double[][] rows, double[] targets) {
        int count = rows[0].length;
        rowCount = rows.length;
        // The target stands last.
        columns = new double[count + 1][rowCount];
        means = new double[count + 1];
        lengths = new double[count + 1];
        for (int j = 0; j <= count; j++) {
            int feature = j;
            Arrays.setAll(columns[j], i -> feature < count ? rows[i][feature] : targets[i]);
            standardise(j);
        }
        withTarget = correlationsOf(count);
    }

    /** Features that were not chosen get the weight 0. */
    public static LinearRule fit(double[][] rows, double[] targets, Rules rules) {
        StepwiseRegression regression = new StepwiseRegression(rows, targets);
        for (int step = 0;
                step < rules.maxSteps() && (regression.add(rules.pToEnter()) || regression.remove(rules.pToRemove()));
                step++) {
            regression.solve();
        }
        return regression.result();
    }

    private boolean add(double pToEnter) {
        int freedom = rowCount - inside.size() - 2;
        int best = -1;
        double bestGain = 0;
        double[] overlap = new double[inside.size()];
        for (int j = 0; j < columns.length - 1; j++) {
            double covariance = withTarget[j];
            for (int a = 0; a < overlap.length; a++) {
                overlap[a] = correlations.get(a)[j];
                covariance -= overlap[a] * coefficients[a];
            }
            double variance = 1;
            for (int a = 0; a < overlap.length; a++) {
                for (int b = 0; b < overlap.length; b++) {
                    variance -= overlap[a] * inverse.unsafe_get(a, b) * overlap[b];
                }
            }
            double gain = covariance * covariance / variance;
            if (variance > LEAST_NEW_VARIANCE && gain > bestGain && !inside.contains(j)) {
                best = j;
                bestGain = gain;
            }
        }
        if (best < 0
                || freedom < 1
                || unexplained < LEAST_NEW_VARIANCE
                || !(pValue(bestGain, unexplained - bestGain, freedom) < pToEnter)) {
            return false;
        }
        inside.add(best);
        correlations.add(correlationsOf(best));
        return true;
    }

    private boolean remove(double pToRemove) {
        int worst = -1;
        double leastLoss = Double.POSITIVE_INFINITY;
        for (int a = 0; a < inside.size(); a++) {
            double loss = coefficients[a] * coefficients[a] / inverse.get(a, a);
            if (loss < leastLoss) {
                worst = a;
                leastLoss = loss;
            }
        }
        if (worst < 0 || !(pValue(leastLoss, unexplained, rowCount - inside.size() - 1) > pToRemove)) {
            return false;
        }
        inside.remove(worst);
        correlations.remove(worst);
        return true;
    }

    /** Of the F test of one feature that explains this much, beside what stays unexplained. */
    private static double pValue(double explained, double left, int freedom) {
        return left <= 0 ? 0 : Beta.regularizedBeta(left / (left + explained), freedom / 2.0, 0.5);
    }

    private void solve() {
        int count = inside.size();
        inverse = new DMatrixRMaj(count, count);
        for (int a = 0; a < count; a++) {
            for (int b = 0; b < count; b++) {
                inverse.set(a, b, correlations.get(a)[inside.get(b)]);
            }
        }
        if (count > 0) {
            CommonOps_DDRM.invert(inverse);
        }
        coefficients = new double[count];
        unexplained = 1;
        for (int a = 0; a < count; a++) {
            for (int b = 0; b < count; b++) {
                coefficients[a] += inverse.get(a, b) * withTarget[inside.get(b)];
            }
            unexplained -= coefficients[a] * withTarget[inside.get(a)];
        }
    }

    private LinearRule result() {
        int target = columns.length - 1;
        double[] weights = new double[target];
        double bias = means[target];
        for (int a = 0; a < inside.size(); a++) {
            int j = inside.get(a);
            weights[j] = coefficients[a] * lengths[target] / lengths[j];
            bias -= weights[j] * means[j];
        }
        return new LinearRule(weights, bias);
    }

    private void standardise(int j) {
        double[] column = columns[j];
        double mean = Descriptive.mean(column);
        Arrays.setAll(column, i -> column[i] - mean);
        double length = Math.sqrt(Vectors.dot(column, column));
        Arrays.setAll(column, i -> length > 0 ? column[i] / length : 0);
        means[j] = mean;
        lengths[j] = length;
    }

    private double[] correlationsOf(int j) {
        return Arrays.stream(columns)
                .mapToDouble(other -> Vectors.dot(columns[j], other))
                .toArray();
    }
}
