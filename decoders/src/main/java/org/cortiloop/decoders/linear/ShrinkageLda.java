package org.cortiloop.decoders.linear;

import org.cortiloop.dsp.input.InputException;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Fisher's discriminant with equal priors, on a covariance that is shrunk towards a multiple of the identity.
 *
 * <p>The amount is Ledoit and Wolf's (2004), with whole trials as the independent draws. Counting overlapping windows as
 * independent would shrink far too little.
 */
public final class ShrinkageLda {
    /** Keeps the covariance invertible where features repeat each other exactly. */
    private static final double LEAST_SHRINKAGE = 1e-6;

    private ShrinkageLda() {}

    public static LinearRule fit(Examples examples) {
        int size = examples.featureCount();
        double[] first = examples.mean(0);
        double[] second = examples.mean(1);
        double[][] residuals = new double[examples.count()][];
        for (int row = 0; row < residuals.length; row++) {
            residuals[row] = examples.rows()[row].clone();
            Vectors.addScaled(residuals[row], -1, examples.labels()[row] == 0 ? first : second);
        }
        DMatrixRMaj covariance = covarianceOf(residuals);
        double meanVariance = CommonOps_DDRM.trace(covariance) / size;
        double shrinkage = shrinkage(residuals, examples.trials(), covariance, meanVariance);
        CommonOps_DDRM.scale(1 - shrinkage, covariance);
        DMatrixRMaj difference = new DMatrixRMaj(size, 1);
        for (int i = 0; i < size; i++) {
            covariance.add(i, i, shrinkage * meanVariance);
            difference.set(i, first[i] - second[i]);
        }
        DMatrixRMaj weights = new DMatrixRMaj(size, 1);
        if (!(meanVariance > 0) || !CommonOps_DDRM.solveSPD(covariance, difference, weights)) {
            throw new InputException(
                    "The features never change, so nothing can be learnt; check the recording's signal.");
        }
        return new LinearRule(
                weights.data, -(Vectors.dot(weights.data, first) + Vectors.dot(weights.data, second)) / 2);
    }

    private static DMatrixRMaj covarianceOf(double[][] residuals) {
        int size = residuals[0].length;
        DMatrixRMaj covariance = new DMatrixRMaj(size, size);
        for (int i = 0; i < size; i++) {
            double[] sums = new double[i + 1];
            for (double[] residual : residuals) {
                Vectors.addScaled(sums, residual[i], residual);
            }
            for (int j = 0; j <= i; j++) {
                covariance.set(i, j, sums[j] / residuals.length);
                covariance.set(j, i, sums[j] / residuals.length);
            }
        }
        return covariance;
    }

    /** The covariance's own error, told by how it varies between trials, over its distance from the target. */
    private static double shrinkage(double[][] residuals, int[] trials, DMatrixRMaj covariance, double meanVariance) {
        double squaredNorm = Vectors.dot(covariance.data, covariance.data);
        double error = 0;
        for (int start = 0, end = 0; start < trials.length; start = end) {
            while (end < trials.length && trials[end] == trials[start]) {
                end++;
            }
            for (int row = start; row < end; row++) {
                for (int other = start; other <= row; other++) {
                    double product = Vectors.dot(residuals[row], residuals[other]);
                    error += (other == row ? 1 : 2) * (product * product - squaredNorm);
                }
            }
        }
        error /= (double) trials.length * trials.length;
        double distance = squaredNorm - covariance.numRows * meanVariance * meanVariance;
        return error < distance ? Math.max(LEAST_SHRINKAGE, error / distance) : 1;
    }
}
