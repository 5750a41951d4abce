package org.cortiloop.decoders.trajectory;

/** Loops over rows of numbers, in the form that the compiler turns into vector instructions. */
final class Rows {
    private Rows() {}

    static void addTimes(double[] sums, double factor, double[] row, int length) {
        for (int j = 0; j < length; j++) {
            sums[j] += factor * row[j];
        }
    }

    /** Adds to {@code sums} the first {@code length} numbers of four rows, each times its own number at {@code at}. */
    static void addProducts(double[] sums, int at, double[] a, double[] b, double[] c, double[] d, int length) {
        double ofA = a[at];
        double ofB = b[at];
        double ofC = c[at];
        double ofD = d[at];
        for (int j = 0; j < length; j++) {
            sums[j] += (ofA * a[j] + ofB * b[j]) + (ofC * c[j] + ofD * d[j]);
        }
    }
}
