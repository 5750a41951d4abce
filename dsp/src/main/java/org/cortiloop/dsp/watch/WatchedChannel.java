package org.cortiloop.dsp.watch;

/** One channel's judges, its reference and its alarm. */
final class WatchedChannel {
    /** An alarm ends when nothing has been suspect for this long, so that a waxing and waning seizure is one alarm. */
    private static final int CALM_TICKS = 3 * Ticks.PER_S;

    final Levels levels = new Levels();

    private final Reference usual = new Reference();
    private final LeadJudge lead = new LeadJudge();
    private final ActivityJudge activity = new ActivityJudge();
    private boolean sound;
    private int alarms;
    private int ticksToCalm;

    /** Judges the {@link #levels} of a new tick. */
    void judge(boolean allStill, Circumstances now) {
        sound = lead.take(levels, usual, allStill);
        if (sound && usual.isReady()) {
            activity.take(levels, usual, now);
        }
    }

    /** Ends the tick, given what only all channels together can show. */
    void conclude(int sharedTroubles, boolean sharedSuspicion, Circumstances now) {
        int troubles = sharedTroubles | lead.troubles() | activity.troubles();
        boolean suspect = troubles != 0 || sharedSuspicion || lead.isSuspect() || activity.isSuspect();
        ticksToCalm = suspect ? CALM_TICKS : Math.max(0, ticksToCalm - 1);
        alarms = ticksToCalm == 0 ? 0 : alarms | troubles;
        if (!isSuspect() && !activity.standsOut()) {
            usual.learn(levels, now.moving);
        }
    }

    boolean isLow() {
        return sound && activity.isLow();
    }

    boolean isDipped() {
        return sound && activity.isDipped();
    }

    boolean isTense() {
        return sound && activity.isTense();
    }

    /** As a set of {@link SignalTrouble#bit}s. */
    int alarms() {
        return alarms;
    }

    boolean isSuspect() {
        return alarms != 0 || ticksToCalm == CALM_TICKS;
    }

    boolean hasFirstSign() {
        return activity.hasFirstSign();
    }

    boolean isLearning() {
        return !usual.isReady() && alarms == 0;
    }

    void relearn() {
        usual.forget();
        activity.forget();
        alarms = 0;
        ticksToCalm = 0;
    }
}
