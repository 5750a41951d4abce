package org.cortiloop.decoders.svr;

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

    static double[][] squaredDistances(float[][] patterns) {
        double[][] distances = new double[patterns.length][patterns.length];
        for (int i = 0; i < patterns.length; i++) {
            for (int j = 0; j < i; j++) {
                distances[i][j] = squaredDistance(patterns[i], patterns[j]);
                distances[j][i] = distances[i][j];
            }
        }
        return distances;
    }

    static double[][] matrix(double[][] squaredDistances, double sigma) {
        double[][] kernel = new double[squaredDistances.length][squaredDistances.length];
        for (int i = 0; i < kernel.length; i++) {
            for (int j = 0; j <= i; j++) {
                kernel[i][j] = of(squaredDistances[i][j], sigma);
                kernel[j][i] = kernel[i][j];
            }
        }
        return kernel;
    }
}
