package org.cortiloop.decoders.svr;

import java.util.Arrays;
import org.cortiloop.dsp.statistics.Vectors;

/**
 * A positive definite matrix as {@code L'L}, with L lower triangular. Nearly all work is subtracting multiples of rows from
 * the start of another, which the compiler turns into vector instructions without changing a bit. That makes it several
 * times faster than EJML's.
 */
final class Cholesky {
    /** So many finished rows stay in the cache while they are taken from all others. A multiple of 4. */
    private static final int PANEL_ROWS = 16;

    /** A symmetric matrix, of which only the lower triangle is asked for. */
    interface Entries {
        double at(int row, int column);
    }

    /** Padded with zeros, so that each four have one length. */
    private final double[][] rows;

    Cholesky(int size, Entries entries) {
        rows = new double[size][];
        for (int i = 0; i < size; i++) {
            rows[i] = new double[(i | 3) + 1];
            for (int j = 0; j <= i; j++) {
                rows[i][j] = entries.at(i, j);
            }
        }
        for (int end = size; end > 0; end -= PANEL_ROWS) {
            int start = Math.max(0, end - PANEL_ROWS);
            for (int i = end - 1; i >= 0; i--) {
                subtractLaterRows(i, Math.max(start, i + 1), end);
                if (i >= start) {
                    if (!(rows[i][i] > 0)) {
                        throw new IllegalStateException("The matrix is not positive definite");
                    }
                    scale(rows[i], 1 / Math.sqrt(rows[i][i]));
                }
            }
        }
    }

    /** What the matrix turns into this vector. */
    double[] solve(double[] vector) {
        double[] solution = vector.clone();
        for (int i = rows.length - 1; i >= 0; i--) {
            solution[i] /= rows[i][i];
            subtract(solution, i, solution[i], rows[i]);
        }
        for (int i = 0; i < rows.length; i++) {
            double rest = solution[i];
            for (int j = 0; j < i; j++) {
                rest -= rows[i][j] * solution[j];
            }
            solution[i] = rest / rows[i][i];
        }
        return solution;
    }

    /** The diagonal of the matrix's inverse. It inverts L in place, so nothing can be solved afterwards. */
    double[] intoInverseDiagonal() {
        for (int start = 0; start < rows.length; start += PANEL_ROWS) {
            int end = start + PANEL_ROWS;
            for (int i = start; i < rows.length; i++) {
                subtractInvertedRows(rows[i], start, Math.min(i, end));
                if (i < end) {
                    double pivot = rows[i][i];
                    rows[i][i] = 1;
                    scale(rows[i], 1 / pivot);
                }
            }
        }
        return Vectors.of(rows.length, i -> Vectors.dot(rows[i], rows[i]));
    }

    private void subtractLaterRows(int i, int from, int to) {
        int k = from;
        for (; k + 4 <= to; k += 4) {
            subtractFour(rows[i], i + 1, k, rows[k][i], rows[k + 1][i], rows[k + 2][i], rows[k + 3][i]);
        }
        for (; k < to; k++) {
            subtract(rows[i], i + 1, rows[k][i], rows[k]);
        }
    }

    /** Each entry of L is the factor of one inverted row, and then makes room for the inverse's own. */
    private void subtractInvertedRows(double[] row, int from, int to) {
        int k = from;
        for (; k + 4 <= to; k += 4) {
            double[] factors = {row[k], row[k + 1], row[k + 2], row[k + 3]};
            Arrays.fill(row, k, k + 4, 0);
            subtractFour(row, k + 4, k, factors[0], factors[1], factors[2], factors[3]);
        }
        for (; k < to; k++) {
            double factor = row[k];
            row[k] = 0;
            subtract(row, k + 1, factor, rows[k]);
        }
    }

    private void subtractFour(double[] row, int length, int first, double ofA, double ofB, double ofC, double ofD) {
        double[] a = rows[first];
        double[] b = rows[first + 1];
        double[] c = rows[first + 2];
        double[] d = rows[first + 3];
        for (int j = 0; j < length; j++) {
            row[j] -= (ofA * a[j] + ofB * b[j]) + (ofC * c[j] + ofD * d[j]);
        }
    }

    private static void subtract(double[] row, int length, double factor, double[] other) {
        for (int j = 0; j < length; j++) {
            row[j] -= factor * other[j];
        }
    }

    private static void scale(double[] row, double factor) {
        for (int j = 0; j < row.length; j++) {
            row[j] *= factor;
        }
    }
}
