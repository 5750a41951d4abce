package org.cortiloop.dsp.watch;

/**
 * Tells a low-voltage fast onset on one channel from movement, which it resembles, by its lasting through a rest. All levels
 * are ratios to the channel's reference.
 */
final class RestCheck {
    /** Shorter rests are added up. */
    private static final int FEWEST_TICKS = 3;
    /** A long rest is judged piece by piece. */
    private static final int MOST_TICKS = 3 * Ticks.PER_S;

    private static final float LOW_VOLTAGE = 0.4f, LOW_THETA = 0.35f;
    /** A smaller fall counts when fast activity comes with it. */
    private static final float LOWERED = 0.6f;

    private static final float FAST = 2;
    private static final int RECOVERY_TICKS = Ticks.PER_S;

    private int ticks;
    private int tenseTicks;
    private float rhythmSum;
    private float thetaSum;
    private float fastSum;
    /** How many more ordinary ticks in a row it takes to count as recovered. */
    private int ticksToRecover;

    /** Returns whether the channel has yet to recover. */
    boolean judge(boolean resting, float rhythm, float theta, float fast, boolean tense) {
        if (ticksToRecover > 0) {
            ticksToRecover = rhythm > LOWERED && fast < FAST ? ticksToRecover - 1 : RECOVERY_TICKS;
        }
        if (resting) {
            ticks++;
            rhythmSum += rhythm;
            thetaSum += theta;
            fastSum += fast;
            tenseTicks += tense ? 1 : 0;
        }
        if (ticks == MOST_TICKS || (!resting && ticks >= FEWEST_TICKS)) {
            boolean lowVoltage = rhythmSum < LOW_VOLTAGE * ticks
                    || (ticks > Ticks.PER_S && thetaSum < LOW_THETA * ticks && rhythmSum < LOWERED * ticks);
            boolean fastOnset = Math.min(rhythmSum, thetaSum) < LOWERED * ticks && fastSum > FAST * ticks;
            boolean fastAlone = tenseTicks >= Math.max(Ticks.PER_S, ticks / 2);
            if (lowVoltage || fastOnset || fastAlone) {
                ticksToRecover = RECOVERY_TICKS;
            }
            beginRest();
        }
        return ticksToRecover > 0;
    }

    void forget() {
        ticksToRecover = 0;
        beginRest();
    }

    private void beginRest() {
        ticks = 0;
        rhythmSum = 0;
        thetaSum = 0;
        fastSum = 0;
        tenseTicks = 0;
    }
}
