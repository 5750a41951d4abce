package org.cortiloop.decoders.linear;

import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.statistics.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Fisher's discriminant with equal priors, on a covariance that is shrunk towards a multiple of the identity.
 *
 * <p>It shrinks by features / (features + 2 trials). Overlapping windows are no new evidence, so only trials count. Ledoit
 * and Wolf's amount suits the covariance itself, and is several times too small for the discriminant.
 */
public final class ShrinkageLda {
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
        double shrinkage = size / (size + 2.0 * examples.trialCount());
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
}
