package org.cortiloop.dsp.statistics;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Sums over whole arrays, in a fixed order. */
public final class Vectors {
    private Vectors() {}

    /** The value for each index below the length. */
    public static double[] of(int length, IntToDoubleFunction value) {
        return IntStream.range(0, length).mapToDouble(value).toArray();
    }

    public static double[] column(double[][] rows, int column) {
        return of(rows.length, row -> rows[row][column]);
    }

    /** Takes as many numbers from the start of {@code second} as {@code first} holds. */
    public static double dot(double[] first, double[] second) {
        double sum = 0;
        for (int i = 0; i < first.length; i++) {
            sum += first[i] * second[i];
        }
        return sum;
    }

    /** Takes as many numbers from the start of {@code added} as {@code sum} holds. */
    public static void addScaled(double[] sum, double factor, double[] added) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * added[i];
        }
    }
}
