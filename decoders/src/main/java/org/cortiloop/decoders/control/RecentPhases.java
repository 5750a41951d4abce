package org.cortiloop.decoders.control;

/** The mean and variance of the scores in the last few finished phases of one kind. */
final class RecentPhases {
    private final long[] counts;
    private final double[] means;
    private final double[] squaredDeviations;
    private int oldest;
    private long openCount;
    private double openMean;
    private double openSquaredDeviations;

    RecentPhases(int phases) {
        counts = new long[phases];
        means = new double[phases];
        squaredDeviations = new double[phases];
    }

    void add(double score) {
        double deviation = score - openMean;
        openMean += deviation / (double) ++openCount;
        openSquaredDeviations += deviation * (score - openMean);
    }

    /** A phase that taught nothing displaces nothing. */
    void endPhase() {
        if (openCount > 0) {
            counts[oldest] = openCount;
            means[oldest] = openMean;
            squaredDeviations[oldest] = openSquaredDeviations;
            oldest = (oldest + 1) % counts.length;
        }
        openCount = 0;
        openMean = 0;
        openSquaredDeviations = 0;
    }

    /** NaN until a phase has finished. */
    double mean() {
        double sum = 0;
        for (int i = 0; i < counts.length; i++) {
            sum += (double) counts[i] * means[i];
        }
        return sum / count();
    }

    double variance() {
        double mean = mean();
        double sum = 0;
        for (int i = 0; i < counts.length; i++) {
            sum += squaredDeviations[i] + (double) counts[i] * (means[i] - mean) * (means[i] - mean);
        }
        return sum / count();
    }

    private double count() {
        long count = 0;
        for (long one : counts) {
            count += one;
        }
        return (double) count;
    }
}
