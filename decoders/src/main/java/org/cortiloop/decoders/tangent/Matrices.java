package org.cortiloop.decoders.tangent;

import org.cortiloop.dsp.statistics.Vectors;

/** Small square matrices as arrays of rows, with every sum in a fixed order. Nothing here allocates. */
final class Matrices {
    private Matrices() {}

    /** The dot products of two sets of rows, where those are known to be symmetric, or else all of them. */
    static void products(double[][] left, double[][] right, boolean symmetric, double[][] into) {
        int size = into.length;
        for (int i = 0; i < size; i++) {
            int count = symmetric ? i + 1 : size;
            int j = 0;
            for (; j + 4 <= size && j < count; j += 4) {
                fourProducts(left[i], right, j, into[i]);
            }
            for (; j < count; j++) {
                into[i][j] = Vectors.dot(left[i], right[j]);
            }
        }
        for (int i = 0; symmetric && i < size; i++) {
            for (int j = 0; j < i; j++) {
                into[j][i] = into[i][j];
            }
        }
    }

    static double trace(double[][] matrix) {
        double sum = 0;
        for (int i = 0; i < matrix.length; i++) {
            sum += matrix[i][i];
        }
        return sum;
    }

    static void copy(double[][] from, double[][] into) {
        for (int i = 0; i < from.length; i++) {
            System.arraycopy(from[i], 0, into[i], 0, from[i].length);
        }
    }

    /** Four sums at once, so that each addition need not wait for the last. */
    private static void fourProducts(double[] row, double[][] others, int first, double[] into) {
        double[] other0 = others[first];
        double[] other1 = others[first + 1];
        double[] other2 = others[first + 2];
        double[] other3 = others[first + 3];
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        for (int t = 0; t < row.length; t++) {
            sum0 += row[t] * other0[t];
            sum1 += row[t] * other1[t];
            sum2 += row[t] * other2[t];
            sum3 += row[t] * other3[t];
        }
        into[first] = sum0;
        into[first + 1] = sum1;
        into[first + 2] = sum2;
        into[first + 3] = sum3;
    }
}
