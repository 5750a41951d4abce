package org.cortiloop.decoders.linear;

/** Sums over whole arrays, in a fixed order. */
final class Vectors {
    private Vectors() {}

    static double dot(double[] first, double[] second) {
        double sum = 0;
        for (int i = 0; i < first.length; i++) {
            sum += first[i] * second[i];
        }
        return sum;
    }

    /** Takes as many numbers from the start of {@code added} as {@code sum} holds. */
    static void addScaled(double[] sum, double factor, double[] added) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * added[i];
        }
    }
}
