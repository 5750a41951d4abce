package org.cortiloop.server.analysis.progress;

import org.jspecify.annotations.Nullable;

/**
 * One feedback trial: a movement phase and the rest that follows it.
 *
 * @param trial counted from 1 through all sessions of the report
 * @param scored false for one that only calibrated, was cut short or lacked signal
 * @param kept false for one that was rejected
 * @param stretchS the mean length of its unbroken stretches of video; null without video
 * @param cueToFeedbackS null without video
 * @param settledMove the part of the movement after its first second, and likewise {@code settledRest}
 */
public record TrialResult(
        int trial,
        int run,
        double cueS,
        double moveS,
        double restS,
        boolean scored,
        boolean kept,
        String reason,
        double videoShare,
        @Nullable Double stretchS,
        @Nullable Double cueToFeedbackS,
        Intent settledMove,
        Intent rest,
        Intent settledRest) {

    /** Of some steps that are valid and not held, how many had the switch on. */
    public record Intent(int on, int steps) {
        static final Intent NONE = new Intent(0, 0);

        Intent plus(Intent other) {
            return new Intent(on + other.on, steps + other.steps);
        }

        @Nullable
        Double share() {
            return steps == 0 ? null : (double) on / steps;
        }
    }

    boolean counts() {
        return scored && kept;
    }

    TrialResult judged(boolean stays, String why) {
        return new TrialResult(
                trial,
                run,
                cueS,
                moveS,
                restS,
                scored,
                stays,
                why,
                videoShare,
                stretchS,
                cueToFeedbackS,
                settledMove,
                rest,
                settledRest);
    }
}
