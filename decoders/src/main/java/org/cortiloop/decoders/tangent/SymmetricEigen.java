package org.cortiloop.decoders.tangent;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.cortiloop.dsp.statistics.Vectors;

/**
 * Eigenvalues and eigenvectors of symmetric matrices of one size, by Householder's reduction and implicit QR steps with
 * Wilkinson's shift. Unlike a library's, it allocates nothing, and its bits cannot change with an upgrade.
 */
final class SymmetricEigen {
    private static final double NEGLIGIBLE = 0x1p-52;
    private static final int MOST_STEPS_PER_VALUE = 30;

    private final int size;
    private final double[] values;
    private final double[] beside;

    /** A row for each eigenvector. */
    private final double[][] vectors;

    private final double[] mirror;
    private final double[] work;

    SymmetricEigen(int size) {
        this.size = size;
        values = new double[size];
        beside = new double[size];
        vectors = new double[size][size];
        mirror = new double[size];
        work = new double[size];
    }

    /** Overwrites the matrix, and returns whether all its eigenvalues were found and are positive. */
    boolean decompose(double[][] matrix) {
        for (int i = 0; i < size; i++) {
            Arrays.fill(vectors[i], 0);
            vectors[i][i] = 1;
        }
        for (int row = 0; row < size; row++) {
            values[row] = matrix[row][row];
            if (row + 1 < size) {
                beside[row] = row + 2 < size ? reflect(matrix, row) : matrix[row][row + 1];
            }
        }
        boolean positive = diagonalise();
        for (double value : values) {
            positive &= value > 0 && value < Double.POSITIVE_INFINITY;
        }
        return positive;
    }

    /** Writes the matrix that has the same eigenvectors, and this function of each eigenvalue. */
    void compose(DoubleUnaryOperator function, double[][] into) {
        for (double[] row : into) {
            Arrays.fill(row, 0);
        }
        for (int k = 0; k < size; k++) {
            double value = function.applyAsDouble(values[k]);
            for (int i = 0; i < size; i++) {
                Vectors.addScaled(into[i], value * vectors[k][i], vectors[k]);
            }
        }
    }

    /** Mirrors what lies right of a row's diagonal onto its first place, and returns what then stands there. */
    private double reflect(double[][] matrix, int row) {
        int first = row + 1;
        Arrays.fill(mirror, 0, first, 0);
        System.arraycopy(matrix[row], first, mirror, first, size - first);
        double length = Math.sqrt(Vectors.dot(mirror, mirror));
        if (length == 0) {
            return 0;
        }
        double image = mirror[first] > 0 ? -length : length;
        mirror[first] -= image;
        double factor = 2 / Vectors.dot(mirror, mirror);
        combine(matrix, first, factor);
        Vectors.addScaled(work, -factor / 2 * Vectors.dot(mirror, work), mirror);
        for (int i = first; i < size; i++) {
            double[] target = matrix[i];
            for (int j = first; j < size; j++) {
                target[j] -= mirror[i] * work[j] + work[i] * mirror[j];
            }
        }
        combine(vectors, first, factor);
        for (int i = first; i < size; i++) {
            Vectors.addScaled(vectors[i], -mirror[i], work);
        }
        return image;
    }

    /** Sums rows into {@link #work}, weighted by the mirror. */
    private void combine(double[][] rows, int first, double factor) {
        Arrays.fill(work, 0);
        for (int i = first; i < size; i++) {
            Vectors.addScaled(work, factor * mirror[i], rows[i]);
        }
    }

    private boolean diagonalise() {
        int stepsLeft = MOST_STEPS_PER_VALUE * size;
        for (int last = size - 1; last > 0; ) {
            int first = last;
            while (first > 0 && !isNegligible(first - 1)) {
                first--;
            }
            if (first == last) {
                last--;
            } else if (stepsLeft-- == 0) {
                return false;
            } else {
                chaseBulge(first, last);
            }
        }
        return true;
    }

    private boolean isNegligible(int i) {
        return Math.abs(beside[i]) <= NEGLIGIBLE * (Math.abs(values[i]) + Math.abs(values[i + 1]));
    }

    private void chaseBulge(int first, int last) {
        double half = (values[last - 1] - values[last]) / 2;
        double corner = beside[last - 1] * beside[last - 1];
        double shift = values[last] - corner / (half + Math.copySign(Math.sqrt(half * half + corner), half));
        double lead = values[first] - shift;
        double bulge = beside[first];
        for (int k = first; k < last; k++) {
            double length = Math.sqrt(lead * lead + bulge * bulge);
            double cos = length == 0 ? 1 : lead / length;
            double sin = length == 0 ? 0 : bulge / length;
            if (k > first) {
                beside[k - 1] = length;
            }
            double difference = values[k + 1] - values[k];
            double moved = sin * (sin * difference + 2 * cos * beside[k]);
            values[k] += moved;
            values[k + 1] -= moved;
            beside[k] = cos * sin * difference + (cos * cos - sin * sin) * beside[k];
            lead = beside[k];
            if (k + 1 < last) {
                bulge = sin * beside[k + 1];
                beside[k + 1] *= cos;
            }
            rotate(vectors[k], vectors[k + 1], cos, sin);
        }
    }

    private static void rotate(double[] upper, double[] lower, double cos, double sin) {
        for (int i = 0; i < upper.length; i++) {
            double before = upper[i];
            upper[i] = cos * before + sin * lower[i];
            lower[i] = cos * lower[i] - sin * before;
        }
    }
}
