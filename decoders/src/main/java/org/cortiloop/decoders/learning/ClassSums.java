package org.cortiloop.decoders.learning;

import java.util.Arrays;
import org.cortiloop.dsp.statistics.Vectors;

/** All that a linear discriminant needs of its examples. Class 0 is movement, and class 1 rest. Adding allocates nothing. */
final class ClassSums {
    /** With fewer a class has no spread. */
    private static final int LEAST_EXAMPLES = 2;

    final long[] counts = new long[2];
    final double[][] sums;

    /** The lower triangle of the sum of x x', over both classes. */
    final double[][] products;

    int trials;

    ClassSums(int featureCount) {
        sums = new double[2][featureCount];
        products = new double[featureCount][];
        Arrays.setAll(products, row -> new double[row + 1]);
    }

    /** A weight of 1 adds an example, and -1 takes it out again. */
    void add(int label, double[] features, int weight) {
        counts[label] += weight;
        Vectors.addScaled(sums[label], weight, features);
        for (int row = 0; row < products.length; row++) {
            Vectors.addScaled(products[row], weight * features[row], features);
        }
    }

    boolean hasBothClasses() {
        return Math.min(counts[0], counts[1]) >= LEAST_EXAMPLES;
    }

    void set(int otherTrials, long[] otherCounts, double[][] otherSums, double[][] otherProducts) {
        trials = otherTrials;
        for (int label = 0; label < counts.length; label++) {
            counts[label] = otherCounts[label];
            System.arraycopy(otherSums[label], 0, sums[label], 0, products.length);
        }
        for (int row = 0; row < products.length; row++) {
            System.arraycopy(otherProducts[row], 0, products[row], 0, row + 1);
        }
    }
}
