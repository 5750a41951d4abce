package org.cortiloop.decoders.svr;

import org.cortiloop.dsp.statistics.Distances;

/** The Gaussian kernel. */
final class Kernel {
    private Kernel() {}

    static double of(double squaredDistance, double sigma) {
        return StrictMath.exp(-squaredDistance / (2 * sigma * sigma));
    }

    static double squaredDistance(float[] first, float[] second) {
        double sum = 0;
        for (int i = 0; i < first.length; i++) {
            double difference = (double) first[i] - second[i];
            sum += difference * difference;
        }
        return sum;
    }

    static double[][] matrix(Distances distances, double sigma) {
        double[][] kernel = new double[distances.count()][distances.count()];
        for (int i = 0; i < kernel.length; i++) {
            for (int j = 0; j <= i; j++) {
                kernel[i][j] = of(distances.squared(i, j), sigma);
                kernel[j][i] = kernel[i][j];
            }
        }
        return kernel;
    }
}
