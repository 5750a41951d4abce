package org.cortiloop.server.live;

/**
 * Tells a stream that has shifted for good from one that is falling behind or catching up. Blocks can come late but never
 * early, so it compares the earliest of some stretches in a row. Only time in which the host waited counts.
 */
final class Steadiness {
    /** Three can agree by chance where a lag turns twice, since the earliest blocks of two may be neighbours. */
    private static final int STRETCHES = 4;

    private static final long STRETCH_NS = 120_000_000;

    /** Over those stretches, a pace that is about 3% off. */
    private static final double TOLERANCE_NS = 12e6;

    private final double[] earliestNs = new double[STRETCHES];
    private double earliestSoFarNs = Double.POSITIVE_INFINITY;
    private long waitedNs;
    private long finished;

    void reset() {
        earliestSoFarNs = Double.POSITIVE_INFINITY;
        waitedNs = 0;
        finished = 0;
    }

    /** Takes a block's offset from the sample clock. Returns where the stream has come to rest, or else NaN. */
    double add(double offsetNs, long blockWaitedNs) {
        earliestSoFarNs = Math.min(earliestSoFarNs, offsetNs);
        waitedNs += blockWaitedNs;
        if (waitedNs < STRETCH_NS) {
            return Double.NaN;
        }
        double leastNs = earliestSoFarNs;
        double mostNs = earliestSoFarNs;
        earliestNs[(int) (finished++ % STRETCHES)] = earliestSoFarNs;
        earliestSoFarNs = Double.POSITIVE_INFINITY;
        waitedNs = 0;
        for (double ns : earliestNs) {
            leastNs = Math.min(leastNs, ns);
            mostNs = Math.max(mostNs, ns);
        }
        return finished >= STRETCHES && mostNs - leastNs < TOLERANCE_NS ? leastNs : Double.NaN;
    }
}
