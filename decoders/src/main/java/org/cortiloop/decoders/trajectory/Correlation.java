package org.cortiloop.decoders.trajectory;

/** Pearson's r, pooled over stretches that are each taken about their own means. */
public final class Correlation {
    private double products;
    private double actualSquares;
    private double decodedSquares;

    /** Over the rows from {@code from} up to {@code to}, in one column of each. */
    public static double of(double[][] actual, double[][] decoded, int column, int from, int to) {
        return new Correlation().add(actual, decoded, column, from, to).r();
    }

    /** Rows in which either is NaN are left out. */
    Correlation add(double[][] actual, double[][] decoded, int column, int from, int to) {
        int count = 0;
        double actualMean = 0;
        double decodedMean = 0;
        // Welford's updates leave exactly 0 for a value that stands still.
        for (int row = from; row < to; row++) {
            double x = actual[row][column];
            double y = decoded[row][column];
            if (!Double.isNaN(x + y)) {
                count++;
                double xOff = x - actualMean;
                double yOff = y - decodedMean;
                actualMean += xOff / count;
                decodedMean += yOff / count;
                products += xOff * (y - decodedMean);
                actualSquares += xOff * (x - actualMean);
                decodedSquares += yOff * (y - decodedMean);
            }
        }
        return this;
    }

    /** NaN if the actual value never moved, and 0 if only the decoded one did not. */
    double r() {
        if (actualSquares == 0) {
            return Double.NaN;
        }
        return decodedSquares == 0 ? 0 : products / Math.sqrt(actualSquares) / Math.sqrt(decodedSquares);
    }
}
