package org.cortiloop.server.simulation;

/**
 * How old each step's samples truly were when it was sent, less what no server could know. That is a delay which was there
 * from the first step, or from a gap of unknown length unless the stream then catches up; and a lag that grows as slowly as
 * a device's clock may run.
 */
final class Lateness {
    private static final long CATCHING_UP_NS = 200 * Scheduler.MS, ON_TIME_NS = 5 * Scheduler.MS;

    private long leastNs = Long.MAX_VALUE;
    private long leastBeforeGapNs = Long.MAX_VALUE;
    private long afterGapNs;
    private long lastOnTimeNs;
    private long ageNs;
    private long lateForNs;

    void onStep(long nowNs, Block block, boolean afterUncountedGap) {
        long trueAgeNs = nowNs - block.takenNs();
        // What a link gains while the device stands still does not show.
        long seemingAgeNs = trueAgeNs + block.standstillNs();
        if (afterUncountedGap) {
            leastBeforeGapNs = leastNs;
            leastNs = trueAgeNs;
            afterGapNs = seemingAgeNs;
        }
        leastNs = Math.min(leastNs, trueAgeNs);
        if (seemingAgeNs < afterGapNs - CATCHING_UP_NS) {
            leastNs = Math.min(leastNs, leastBeforeGapNs);
        }
        ageNs = trueAgeNs - leastNs;
        lastOnTimeNs = trueAgeNs < ON_TIME_NS ? nowNs : lastOnTimeNs;
        lateForNs = nowNs - lastOnTimeNs;
    }

    /** For a server that allows for a clock which is slow by this share. */
    long provableNs(double slowShare) {
        return ageNs - (long) (slowShare * (double) lateForNs);
    }
}
