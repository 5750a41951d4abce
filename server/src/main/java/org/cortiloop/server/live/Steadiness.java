package org.cortiloop.server.live;

/**
 * Tells a stream that has shifted for good from one that is falling behind or catching up. Blocks can come late but never
 * early, so it compares the earliest of three stretches in a row. Only time in which the host waited counts.
 */
final class Steadiness {
    private static final long STRETCH_NS = 160_000_000;

    /** Over those stretches, a pace that is about 4% off. */
    private static final double TOLERANCE_NS = 12e6;

    private double firstNs;
    private double secondNs;
    private double thirdNs;
    private long waitedNs;

    Steadiness() {
        reset();
    }

    void reset() {
        firstNs = Double.NaN;
        secondNs = Double.NaN;
        thirdNs = Double.POSITIVE_INFINITY;
        waitedNs = 0;
    }

    /** Takes a block's offset from the sample clock. Returns where the stream has come to rest, or else NaN. */
    double add(double offsetNs, long blockWaitedNs) {
        thirdNs = Math.min(thirdNs, offsetNs);
        waitedNs += blockWaitedNs;
        if (waitedNs < STRETCH_NS) {
            return Double.NaN;
        }
        double spreadNs =
                Math.max(firstNs, Math.max(secondNs, thirdNs)) - Math.min(firstNs, Math.min(secondNs, thirdNs));
        firstNs = secondNs;
        secondNs = thirdNs;
        thirdNs = Double.POSITIVE_INFINITY;
        waitedNs = 0;
        return spreadNs < TOLERANCE_NS ? secondNs : Double.NaN;
    }
}
