package org.cortiloop.drivers.lsl;

/**
 * Gives samples even time stamps that follow the host's clock, so that an inlet can tell a lost sample from a late
 * block. A block can be late but never early: stamps yield quickly to one that is earlier, and creep towards later ones.
 */
final class StampClock {
    private static final double FASTEST_BACK = -0.02;
    private static final double FASTEST_AHEAD = 0.0005;

    private final double periodS;
    private final double delayS;
    private double firstS = Double.NaN;
    private double stepS;
    private int frames;
    private long skipped;
    private boolean broken;

    StampClock(double rateHz, double delayS) {
        this.delayS = delayS;
        periodS = 1 / rateHz;
        stepS = periodS;
    }

    void onGap(long lostSamples) {
        skipped += Math.max(1, lostSamples);
        broken |= lostSamples == 0;
    }

    void onBlock(int frameCount, long arrivalNs) {
        double byArrivalS = LslWire.seconds(arrivalNs) - delayS - (frameCount - 1) * periodS;
        double byCountS = stampS(frames) + (double) skipped * periodS;
        firstS = Double.isNaN(byCountS) ? byArrivalS : broken ? Math.max(byCountS, byArrivalS) : byCountS;
        stepS = periodS
                * (1 + Math.max(FASTEST_BACK, Math.min(FASTEST_AHEAD, (byArrivalS - firstS) / (frameCount * periodS))));
        frames = frameCount;
        skipped = 0;
        broken = false;
    }

    /** Counts from the first frame of the latest block; frames before that are taken to be a period apart. */
    double stampS(long frame) {
        return firstS + (double) frame * (frame < 0 ? periodS : stepS);
    }
}
