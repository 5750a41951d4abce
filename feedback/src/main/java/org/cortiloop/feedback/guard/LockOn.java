package org.cortiloop.feedback.guard;

/**
 * Notices a signal that asks for stimuli without a break, as it does when each pulse brings the next. Refused requests keep
 * a run going, or the rests that the guard itself imposes would hide it.
 */
final class LockOn {
    private final long breakNs;
    private final long longestNs;
    private volatile boolean broken = true;
    private long startNs;
    private long lastNs;
    private int given;

    LockOn(double breakS, Limits limits) {
        breakNs = (long) (breakS * 1e9);
        longestNs = (long) (limits.maxRunS() * 1e9);
    }

    /** Takes a request into the run, and tells whether that has now gone on for too long. */
    boolean isReachedBy(long requestNs) {
        if (broken || requestNs - lastNs >= breakNs) {
            broken = false;
            startNs = requestNs;
            given = 0;
        }
        lastNs = requestNs;
        return given >= Limits.FEWEST_IN_RUN && requestNs - startNs >= longestNs;
    }

    void onGiven() {
        given++;
    }

    /** Needs no lock. */
    void endRun() {
        broken = true;
    }
}
