package org.cortiloop.decoders.svr;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Vectors;

/**
 * Nearly solves a Newton step's system, in time that grows with the square of its size and not the cube. The preconditioner is
 * the kernel's pivoted Cholesky factor of low rank, which holds the large eigenvalues that would slow the iteration.
 */
final class ConjugateGradients {
    private static final int MOST_RANK = 256, MOST_ITERATIONS = 100;

    /** A pattern with less than this left on the kernel's diagonal would add only rounding to the factor. */
    private static final double LEAST_PIVOT = 1e-10;

    private final double[][] kernel;

    /** By pattern; the product of two rows is nearly their entry of the kernel. */
    private final double[][] factor;

    private final int rank;

    /** The mean of what the factor leaves of the kernel's diagonal. */
    private final double remainder;

    /** The lower triangle of the products of the factor's columns, over the patterns that are counted. */
    private final double[][] products;

    private final BitSet counted = new BitSet();

    ConjugateGradients(double[][] kernel) {
        this.kernel = kernel;
        double[] left = Vectors.of(kernel.length, i -> kernel[i][i]);
        List<double[]> columns = new ArrayList<>();
        for (int pivot = 0; columns.size() < MOST_RANK && left[pivot] > LEAST_PIVOT; ) {
            double[] column = kernel[pivot].clone();
            for (double[] earlier : columns) {
                Vectors.addScaled(column, -earlier[pivot], earlier);
            }
            double root = Math.sqrt(left[pivot]);
            pivot = 0;
            for (int i = 0; i < column.length; i++) {
                column[i] /= root;
                left[i] -= column[i] * column[i];
                pivot = left[i] > left[pivot] ? i : pivot;
            }
            columns.add(column);
        }
        rank = columns.size();
        double[][] byColumn = columns.toArray(double[][]::new);
        factor = new double[kernel.length][];
        Arrays.setAll(factor, i -> Vectors.column(byColumn, i));
        remainder = Math.max(LEAST_PIVOT, Descriptive.mean(left));
        products = new double[rank][];
        Arrays.setAll(products, i -> new double[i + 1]);
    }

    /**
     * Moves the weights of these patterns towards {@code (K + lambda I) w + b = wanted} with {@code sum(w) = 0}, and returns b.
     *
     * @param tolerance of the root mean square by which the two sides differ
     */
    double improve(int[] patterns, double lambda, double[] wanted, double[] weights, double tolerance) {
        UnaryOperator<double[]> preconditioner = preconditioner(patterns, lambda + remainder);
        double[] ones = Vectors.of(patterns.length, i -> 1);
        double[] ofOnes = preconditioner.apply(ones);
        Vectors.addScaled(weights, -Descriptive.mean(weights), ones);
        double[] missing = wanted.clone();
        Vectors.addScaled(missing, -1, times(patterns, lambda, weights));
        double[] direction = new double[patterns.length];
        double bias = 0;
        double lastSize = 1;
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            // The bias takes the part that would move the weights' sum.
            double shift = Vectors.dot(ofOnes, missing) / Vectors.dot(ofOnes, ones);
            bias += shift;
            Vectors.addScaled(missing, -shift, ones);
            double[] next = preconditioner.apply(missing);
            double size = Vectors.dot(missing, next);
            if (!(size > 0) || Vectors.dot(missing, missing) <= tolerance * tolerance * patterns.length) {
                break;
            }
            Vectors.addScaled(next, size / lastSize, direction);
            direction = next;
            lastSize = size;
            double[] effect = times(patterns, lambda, direction);
            double length = size / Vectors.dot(direction, effect);
            Vectors.addScaled(weights, length, direction);
            Vectors.addScaled(missing, -length, effect);
        }
        return bias;
    }

    private double[] times(int[] patterns, double lambda, double[] weights) {
        double[] all = new double[kernel.length];
        for (int i = 0; i < patterns.length; i++) {
            Vectors.addScaled(all, weights[i], kernel[patterns[i]]);
        }
        return Vectors.of(patterns.length, i -> all[patterns[i]] + lambda * weights[i]);
    }

    /** A multiple of the inverse of {@code F F' + ridge I}, by Woodbury's identity. */
    private UnaryOperator<double[]> preconditioner(int[] patterns, double ridge) {
        countOnly(patterns);
        Cholesky inner = new Cholesky(rank, (i, j) -> products[i][j] + (i == j ? ridge : 0));
        return vector -> {
            double[] projected = new double[rank];
            for (int i = 0; i < patterns.length; i++) {
                Vectors.addScaled(projected, vector[i], factor[patterns[i]]);
            }
            double[] solved = inner.solve(projected);
            return Vectors.of(patterns.length, i -> vector[i] - Vectors.dot(solved, factor[patterns[i]]));
        };
    }

    /** Few patterns come or go from one Newton step to the next. */
    private void countOnly(int[] patterns) {
        BitSet changed = new BitSet();
        Arrays.stream(patterns).forEach(changed::set);
        changed.xor(counted);
        counted.xor(changed);
        changed.stream().forEach(pattern -> {
            double[] row = factor[pattern];
            for (int i = 0; i < rank; i++) {
                Vectors.addScaled(products[i], counted.get(pattern) ? row[i] : -row[i], row);
            }
        });
    }
}
