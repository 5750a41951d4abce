package org.cortiloop.decoders.linear;

import static org.cortiloop.dsp.input.InputChecks.require;

import org.cortiloop.dsp.statistics.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Fisher's discriminant with equal priors, on a covariance that is shrunk towards a multiple of the identity. */
public final class ShrinkageLda {
    /** Says how far to shrink, from 0 to 1. It may first improve the covariance in place. */
    public interface Shrinkage {
        double of(DMatrixRMaj covariance, double[][] residuals);
    }

    private static final String NO_SIGNAL =
            "The features never change, so nothing can be learnt; check the recording's signal.";

    private ShrinkageLda() {}

    /**
     * Shrinks by features / (features + 2 trials). Overlapping windows are no new evidence, so only trials count. Ledoit and
     * Wolf's amount suits the covariance itself, and is several times too small for the discriminant.
     */
    public static LinearRule fit(Examples examples) {
        return fit(examples, (covariance, residuals) -> {
            require(CommonOps_DDRM.trace(covariance) > 0, NO_SIGNAL);
            return covariance.numRows / (covariance.numRows + 2.0 * examples.trialCount());
        });
    }

    public static LinearRule fit(Examples examples, Shrinkage rule) {
        int size = examples.featureCount();
        double[] first = examples.mean(0);
        double[] second = examples.mean(1);
        double[][] residuals = examples.residuals();
        DMatrixRMaj covariance = covarianceOf(residuals);
        double meanVariance = CommonOps_DDRM.trace(covariance) / size;
        double shrinkage = rule.of(covariance, residuals);
        CommonOps_DDRM.scale(1 - shrinkage, covariance);
        DMatrixRMaj difference = new DMatrixRMaj(size, 1);
        for (int i = 0; i < size; i++) {
            covariance.add(i, i, meanVariance > 0 ? shrinkage * meanVariance : 1);
            difference.set(i, first[i] - second[i]);
        }
        DMatrixRMaj weights = new DMatrixRMaj(size, 1);
        require(CommonOps_DDRM.solveSPD(covariance, difference, weights), NO_SIGNAL);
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
}
