package org.cortiloop.decoders.erp;

import static org.cortiloop.dsp.input.InputChecks.require;

import java.util.Arrays;
import org.cortiloop.decoders.linear.Examples;
import org.cortiloop.decoders.linear.LinearRule;
import org.cortiloop.decoders.linear.ShrinkageLda;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * A {@link ShrinkageLda} for few epochs of many features. The channels are whitened first, so that shrinkage does not
 * drown the small differences between electrodes that lie close. The background is taken as stationary, so covariances
 * of equal lag are pooled. What results is shrunk towards a sphere by Ledoit and Wolf's rule.
 */
final class WhitenedLda {
    /** Added to each channel's variance, as a share of it, since an average reference leaves one channel redundant. */
    private static final double RIDGE = 1e-3;

    private static final double LEAST_SHRINKAGE = 1e-6;

    private WhitenedLda() {}

    /** Takes features by channel and then by bin, and returns their weights. Each class needs an epoch. */
    static double[] fit(Examples epochs, int bins) {
        int channels = epochs.featureCount() / bins;
        DMatrixRMaj spatial = new DMatrixRMaj(channels, channels);
        for (double[] residual : epochs.residuals()) {
            DMatrixRMaj epoch = DMatrixRMaj.wrap(channels, bins, residual);
            CommonOps_DDRM.multAddTransB(1.0 / epochs.count() / bins, epoch, epoch, spatial);
        }
        DMatrixRMaj whitener = whitener(spatial);
        double[][] white = Arrays.stream(epochs.rows())
                .map(row -> CommonOps_DDRM.mult(whitener, DMatrixRMaj.wrap(channels, bins, row), null).data)
                .toArray(double[][]::new);
        LinearRule rule =
                ShrinkageLda.fit(new Examples(white, epochs.trials(), epochs.labels()), (covariance, residuals) -> {
                    double shrinkage = ledoitWolf(covariance, residuals);
                    poolLags(covariance, bins);
                    return shrinkage;
                });
        return CommonOps_DDRM.multTransA(whitener, DMatrixRMaj.wrap(channels, bins, rule.weights()), null).data;
    }

    private static DMatrixRMaj whitener(DMatrixRMaj spatial) {
        for (int c = 0; c < spatial.numRows; c++) {
            double variance = spatial.get(c, c);
            spatial.set(c, c, variance > 0 ? variance * (1 + RIDGE) : 1);
        }
        // This leaves the lower Cholesky factor in the matrix's place.
        require(
                DecompositionFactory_DDRM.chol(1, true).decompose(spatial),
                "The epochs' covariance cannot be inverted; leave out the channels that hold no signal.");
        TriangularSolver_DDRM.invertLower(spatial.data, spatial.numRows);
        return spatial;
    }

    private static double ledoitWolf(DMatrixRMaj covariance, double[][] residuals) {
        double fourthMoment = Descriptive.mean(Arrays.stream(residuals)
                .mapToDouble(row -> Vectors.dot(row, row))
                .map(power -> power * power)
                .toArray());
        double trace = CommonOps_DDRM.trace(covariance);
        double power = Vectors.dot(covariance.data, covariance.data);
        double fromSphere = power - trace * trace / covariance.numRows;
        double estimate = (fourthMoment - power) / residuals.length / fromSphere;
        return fromSphere > 0 ? Math.max(LEAST_SHRINKAGE, Math.min(1, estimate)) : 1;
    }

    private static void poolLags(DMatrixRMaj covariance, int bins) {
        int size = covariance.numRows;
        for (int row = 0; row < size; row += bins) {
            for (int column = 0; column < size; column += bins) {
                for (int lag = 1 - bins; lag < bins; lag++) {
                    pool(covariance, row + Math.max(0, -lag), column + Math.max(0, lag), bins - Math.abs(lag), bins);
                }
            }
        }
    }

    /** Dividing by all bins, and not by those at this lag, tapers long lags and keeps the matrix positive. */
    private static void pool(DMatrixRMaj covariance, int row, int column, int count, int bins) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += covariance.unsafe_get(row + i, column + i);
        }
        for (int i = 0; i < count; i++) {
            covariance.unsafe_set(row + i, column + i, sum / bins);
        }
    }
}
