package org.cortiloop.decoders.erp;

import java.util.Arrays;
import org.cortiloop.dsp.input.InputException;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * Fisher's discriminant for few epochs of many features. The channels are whitened first, so that shrinkage does not
 * drown the small differences between electrodes that lie close. The background is taken as stationary, so covariances
 * of equal lag are pooled. What results is shrunk towards a sphere by Ledoit and Wolf's rule.
 */
final class WhitenedLda {
    /** Added to each channel's variance, as a share of it, since an average reference leaves one channel redundant. */
    private static final double RIDGE = 1e-3;

    private static final double LEAST_SHRINKAGE = 1e-6;

    private WhitenedLda() {}

    /** Takes features by channel and then by bin, and returns their weights. Each class needs an epoch. */
    static double[] fit(double[][] rows, boolean[] targets, int bins) {
        int channels = rows[0].length / bins;
        double[] targetMean = mean(rows, targets, true);
        double[] otherMean = mean(rows, targets, false);
        DMatrixRMaj[] residuals = new DMatrixRMaj[rows.length];
        DMatrixRMaj spatial = new DMatrixRMaj(channels, channels);
        for (int i = 0; i < rows.length; i++) {
            residuals[i] = difference(rows[i], targets[i] ? targetMean : otherMean, bins);
            CommonOps_DDRM.multAddTransB(1.0 / rows.length / bins, residuals[i], residuals[i], spatial);
        }
        DMatrixRMaj whitener = whitener(spatial);

        DMatrixRMaj white = new DMatrixRMaj(rows.length, channels * bins);
        double fourthMoment = 0;
        for (int i = 0; i < rows.length; i++) {
            DMatrixRMaj epoch = CommonOps_DDRM.mult(whitener, residuals[i], null);
            System.arraycopy(epoch.data, 0, white.data, i * white.numCols, white.numCols);
            double power = square(NormOps_DDRM.fastNormF(epoch));
            fourthMoment += power * power / rows.length;
        }
        DMatrixRMaj covariance = new DMatrixRMaj(white.numCols, white.numCols);
        CommonOps_DDRM.multInner(white, covariance);
        CommonOps_DDRM.divide(covariance, rows.length);
        regularise(covariance, fourthMoment, rows.length, bins);

        DMatrixRMaj weights = CommonOps_DDRM.mult(whitener, difference(targetMean, otherMean, bins), null);
        factorise(covariance);
        TriangularSolver_DDRM.solveL(covariance.data, weights.data, covariance.numRows);
        TriangularSolver_DDRM.solveTranL(covariance.data, weights.data, covariance.numRows);
        return CommonOps_DDRM.multTransA(whitener, weights, null).data;
    }

    private static DMatrixRMaj whitener(DMatrixRMaj spatial) {
        for (int c = 0; c < spatial.numRows; c++) {
            double variance = spatial.get(c, c);
            spatial.set(c, c, variance > 0 ? variance * (1 + RIDGE) : 1);
        }
        factorise(spatial);
        TriangularSolver_DDRM.invertLower(spatial.data, spatial.numRows);
        return spatial;
    }

    private static void regularise(DMatrixRMaj covariance, double fourthMoment, int epochs, int bins) {
        int size = covariance.numRows;
        double level = CommonOps_DDRM.trace(covariance) / size;
        double power = square(NormOps_DDRM.fastNormF(covariance));
        double fromSphere = power - size * level * level;
        double shrinkage = fromSphere > 0
                ? Math.max(LEAST_SHRINKAGE, Math.min(1, (fourthMoment - power) / epochs / fromSphere))
                : 1;
        for (int row = 0; row < size; row += bins) {
            for (int column = 0; column < size; column += bins) {
                for (int lag = 1 - bins; lag < bins; lag++) {
                    pool(covariance, row + Math.max(0, -lag), column + Math.max(0, lag), bins - Math.abs(lag), bins);
                }
            }
        }
        CommonOps_DDRM.scale(1 - shrinkage, covariance);
        for (int i = 0; i < size; i++) {
            covariance.add(i, i, level > 0 ? shrinkage * level : 1);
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

    /** Leaves the lower Cholesky factor in the matrix's place. */
    private static void factorise(DMatrixRMaj matrix) {
        if (!DecompositionFactory_DDRM.chol(1, true).decompose(matrix)) {
            throw new InputException(
                    "The epochs' covariance cannot be inverted; leave out the channels that hold no signal.");
        }
    }

    private static double[] mean(double[][] rows, boolean[] targets, boolean wanted) {
        double[] sum = new double[rows[0].length];
        int count = 0;
        for (int i = 0; i < rows.length; i++) {
            if (targets[i] == wanted) {
                count++;
                for (int j = 0; j < sum.length; j++) {
                    sum[j] += rows[i][j];
                }
            }
        }
        for (int j = 0; j < sum.length; j++) {
            sum[j] /= count;
        }
        return sum;
    }

    private static DMatrixRMaj difference(double[] first, double[] second, int bins) {
        DMatrixRMaj difference = new DMatrixRMaj(first.length / bins, bins);
        Arrays.setAll(difference.data, j -> first[j] - second[j]);
        return difference;
    }

    private static double square(double value) {
        return value * value;
    }
}
