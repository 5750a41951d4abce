package org.cortiloop.decoders.trajectory;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.statistics.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/** The sums that least squares needs. Those of blocks add up, so that each fold need not go over the rows again. */
final class Moments {
    /** So many rows stay in the cache while all their products are taken. */
    static final int ROWS_AT_ONCE = 32;
    /** Keeps a system solvable that has no ridge and too few rows, or an input that never changes. */
    private static final double LEAST_RELATIVE_RIDGE = 1e-10;

    /** The lower triangle. */
    private final double[][] products;

    private final double[][] withTargets;
    private final double[] sums;
    private final double[] targetSums;
    private int count;

    Moments(int width, int targets) {
        products = new double[width][];
        Arrays.setAll(products, i -> new double[i + 1]);
        withTargets = new double[targets][width];
        sums = new double[width];
        targetSums = new double[targets];
    }

    /** Takes rows that follow each other. Only the last piece of a block may have fewer than {@link #ROWS_AT_ONCE}. */
    void addRows(List<double[]> states, double[][] targets, int firstRow) {
        double[][] some = new double[ROWS_AT_ONCE][];
        double[] zeros = new double[sums.length];
        Arrays.setAll(some, r -> r < states.size() ? states.get(r) : zeros);
        addProducts(some);
        for (int r = 0; r < states.size(); r++) {
            double[] wanted = targets[firstRow + r];
            Vectors.addScaled(sums, 1, some[r]);
            Vectors.addScaled(targetSums, 1, wanted);
            for (int target = 0; target < wanted.length; target++) {
                Vectors.addScaled(withTargets[target], wanted[target], some[r]);
            }
        }
        count += states.size();
    }

    void add(Moments other) {
        for (int i = 0; i < products.length; i++) {
            Vectors.addScaled(products[i], 1, other.products[i]);
        }
        for (int target = 0; target < withTargets.length; target++) {
            Vectors.addScaled(withTargets[target], 1, other.withTargets[target]);
        }
        Vectors.addScaled(sums, 1, other.sums);
        Vectors.addScaled(targetSums, 1, other.targetSums);
        count += other.count;
    }

    /** One column's sum of squares about its mean. */
    double squares(int column) {
        return Math.max(0, products[column][column] - sums[column] * sums[column] / count);
    }

    /** The mean of those, which is the scale on which a ridge is large or small. */
    double meanSquares() {
        return IntStream.range(0, sums.length)
                .mapToDouble(this::squares)
                .average()
                .orElseThrow();
    }

    Readout solve(double ridge) {
        double[] ridges = new double[sums.length];
        Arrays.fill(ridges, ridge);
        return solve(ridges, ridge);
    }

    /** With regressors and targets centred, and a ridge for each column. */
    Readout solve(double[] ridges, double statedRidge) {
        int width = sums.length;
        double least = Math.max(LEAST_RELATIVE_RIDGE * meanSquares(), 1e-12 * count);
        DMatrixRMaj left = new DMatrixRMaj(width, width);
        DMatrixRMaj right = new DMatrixRMaj(width, targetSums.length);
        for (int i = 0; i < width; i++) {
            double mean = sums[i] / count;
            for (int j = 0; j <= i; j++) {
                double centred = products[i][j] - mean * sums[j];
                left.unsafe_set(i, j, centred);
                left.unsafe_set(j, i, centred);
            }
            left.add(i, i, Math.max(ridges[i], least));
            for (int target = 0; target < targetSums.length; target++) {
                right.unsafe_set(i, target, withTargets[target][i] - mean * targetSums[target]);
            }
        }
        LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(width);
        if (!solver.setA(left)) {
            throw new InputException("The inputs are too much alike to be solved for; give a larger --ridge.");
        }
        DMatrixRMaj solution = new DMatrixRMaj(width, targetSums.length);
        solver.solve(right, solution);
        double[][] weights = new double[targetSums.length][width];
        double[] offsets = new double[targetSums.length];
        for (int target = 0; target < offsets.length; target++) {
            for (int i = 0; i < width; i++) {
                weights[target][i] = solution.unsafe_get(i, target);
            }
            offsets[target] = (targetSums[target] - Vectors.dot(weights[target], sums)) / count;
        }
        return new Readout(weights, offsets, statedRidge, List.of());
    }

    private void addProducts(double[][] rows) {
        for (int i = 0; i < products.length; i++) {
            for (int r = 0; r < rows.length; r += 4) {
                addProducts(products[i], i, rows[r], rows[r + 1], rows[r + 2], rows[r + 3], i + 1);
            }
        }
    }

    /** Adds to {@code sums} the first {@code length} numbers of four rows, each times its own number at {@code at}. */
    private static void addProducts(double[] sums, int at, double[] a, double[] b, double[] c, double[] d, int length) {
        double ofA = a[at];
        double ofB = b[at];
        double ofC = c[at];
        double ofD = d[at];
        for (int j = 0; j < length; j++) {
            sums[j] += (ofA * a[j] + ofB * b[j]) + (ofC * c[j] + ofD * d[j]);
        }
    }
}
