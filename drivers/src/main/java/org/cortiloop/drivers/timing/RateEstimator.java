package org.cortiloop.drivers.timing;

import org.jspecify.annotations.Nullable;

/**
 * Measures a device's true rate against the host's monotonic clock. It only reports: no sample is added or dropped.
 *
 * <p>A block can come late but never early, so a line is fitted through the earliest block of each half second. The
 * stretches between gaps share its slope, and each has its own offset. It allocates nothing.
 */
public final class RateEstimator {
    private static final double BUCKET_S = 0.5;
    private static final int LEAST_SPARE_POINTS = 2;

    private final double nominalHz;
    private long frames;
    private long originNs;
    private double bucketEndS;
    private double earliestAtS;
    private double earliestLagS;
    private long points;
    private double meanAtS;
    private double meanLagS;
    private long steps;
    private double atSquares;
    private double products;
    private double lagSquares;

    public RateEstimator(double nominalHz) {
        this.nominalHz = nominalHz;
    }

    public void onGap() {
        frames = 0;
        points = 0;
    }

    public void onBlock(int frameCount, long arrivalNs) {
        boolean first = frames == 0;
        originNs = first ? arrivalNs : originNs;
        frames += frameCount;
        double atS = (double) frames / nominalHz;
        double lagS = (double) (arrivalNs - originNs) / 1e9 - atS;
        if (first || atS > bucketEndS) {
            if (!first) {
                addEarliest();
            }
            bucketEndS = atS + BUCKET_S;
            earliestLagS = Double.POSITIVE_INFINITY;
        }
        if (lagS < earliestLagS) {
            earliestLagS = lagS;
            earliestAtS = atS;
        }
    }

    /** Null until there are some two seconds without a gap. */
    public @Nullable Double rateHz() {
        return isKnown() ? nominalHz / (1 + products / atSquares) : null;
    }

    /** The standard error of {@link #rateHz}, in parts per million. */
    public @Nullable Double errorPpm() {
        if (!isKnown()) {
            return null;
        }
        double residual = Math.max(0, lagSquares - products * products / atSquares);
        return 1e6 * Math.sqrt(residual / (double) (steps - 1) / atSquares) / (1 + products / atSquares);
    }

    private boolean isKnown() {
        return steps > LEAST_SPARE_POINTS && atSquares + products > 0;
    }

    private void addEarliest() {
        if (points++ == 0) {
            meanAtS = earliestAtS;
            meanLagS = earliestLagS;
            return;
        }
        double at = earliestAtS - meanAtS;
        double lag = earliestLagS - meanLagS;
        meanAtS += at / (double) points;
        meanLagS += lag / (double) points;
        atSquares += at * (earliestAtS - meanAtS);
        products += at * (earliestLagS - meanLagS);
        lagSquares += lag * (earliestLagS - meanLagS);
        steps++;
    }
}
