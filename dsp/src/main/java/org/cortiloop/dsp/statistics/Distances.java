package org.cortiloop.dsp.statistics;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The squared distances between all patterns of a set, each summed in doubles in the order of the values. */
public final class Distances {
    /** So many values of every pattern stay in the cache together. */
    private static final int VALUES_AT_ONCE = 32;

    /** Below the diagonal. */
    private final double[][] squares;

    public Distances(float[][] patterns) {
        squares = new double[patterns.length][];
        Arrays.setAll(squares, double[]::new);
        int length = patterns.length == 0 ? 0 : patterns[0].length;
        for (int first = 0; first < length; first += VALUES_AT_ONCE) {
            double[][] columns = IntStream.range(first, Math.min(length, first + VALUES_AT_ONCE))
                    .mapToObj(value -> Vectors.of(patterns.length, i -> patterns[i][value]))
                    .toArray(double[][]::new);
            for (int i = 0; i < squares.length; i++) {
                for (double[] column : columns) {
                    addSquares(squares[i], column[i], column);
                }
            }
        }
    }

    public double squared(int first, int second) {
        return first == second ? 0 : squares[Math.max(first, second)][Math.min(first, second)];
    }

    public int count() {
        return squares.length;
    }

    private static void addSquares(double[] sums, double own, double[] others) {
        for (int j = 0; j < sums.length; j++) {
            double difference = own - others[j];
            sums[j] += difference * difference;
        }
    }
}
