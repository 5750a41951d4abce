package org.cortiloop.decoders.control;

/** The false rate that a threshold is set for, corrected after each rest so that the rate that results is the one asked for. */
final class FalseRateAim {
    private static final double GAIN = 0.3;
    private static final double LEAST_FACTOR = 0.2, MOST_FACTOR = 2;

    private final double asked;
    private double aim;
    private double aimBefore;
    private int steps;
    private int stepsOn;

    FalseRateAim(double asked) {
        this.asked = asked;
        setFactor(1);
    }

    double share() {
        return aim;
    }

    double factor() {
        return aim / asked;
    }

    void setFactor(double factor) {
        aim = clipped(factor * asked);
        aimBefore = aim;
    }

    void count(boolean on) {
        steps++;
        stepsOn += on ? 1 : 0;
    }

    void endRest() {
        aimBefore = aim;
        if (steps > 0) {
            aim = clipped(aim + GAIN * (asked - (double) stepsOn / steps));
        }
        forgetRest();
    }

    /** The rest in progress corrects nothing so far. */
    void forgetRest() {
        steps = 0;
        stepsOn = 0;
    }

    /** Nor does the one that ended last. */
    void undo() {
        aim = aimBefore;
    }

    private double clipped(double share) {
        return Math.max(LEAST_FACTOR * asked, Math.min(MOST_FACTOR * asked, share));
    }
}
