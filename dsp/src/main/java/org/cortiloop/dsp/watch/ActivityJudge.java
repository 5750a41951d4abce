package org.cortiloop.dsp.watch;

import static org.cortiloop.dsp.watch.Ticks.atLeast;
import static org.cortiloop.dsp.watch.Ticks.push;

import java.util.Arrays;

/**
 * Judges one channel's activity against its reference. Rises are judged by how many ticks they fill and not by their mean,
 * so that a blink, a spike or an evoked response counts for little, however large it is.
 */
final class ActivityJudge {
    /** A rise of the rhythm that must fill 1.75 s of 2 s, and one that must fill 3 s of 4 s. */
    private static final float STEEP_SURGE = 3, SURGE = 2.5f;

    /** One tick of this is enough to withhold a pulse. */
    private static final float LEAP = 5;

    /** Chewing swings the fast activity from under the first of these to over the second, again and again. */
    private static final float BETWEEN_BURSTS = 1.8f, BURST = 3.5f;

    private static final float BURST_TO_RHYTHM = 0.75f;

    /** Movement raises high gamma up to about threefold, and only on a few contacts. */
    private static final float MUSCLE = 5, WIDE_MUSCLE = 3;

    /** On a very quiet channel, even a threefold rise is too small to be a discharge or a muscle. */
    static final float SMALLEST_SURGE_UV = 20, SMALLEST_MUSCLE_UV = 5;

    /** Theta over the last second: on many channels, and on one. */
    private static final float COLLAPSE = 0.4f, SILENCE = 0.2f;

    private final RestCheck rest = new RestCheck();
    private final DischargeCheck discharge = new DischargeCheck();
    private final float[] lastThetas = new float[Ticks.PER_S];
    private int oldestTheta;
    private int steep;
    private int bursts;
    private int faded;
    private boolean betweenBursts;
    private boolean leapt;
    private int dipped;
    private int surging;
    private int muscular;
    private int tense;
    private int low;
    private int silent;
    private boolean unrecovered;

    ActivityJudge() {
        forget();
    }

    void take(Levels levels, Reference usual, Circumstances now) {
        float rhythm = levels.rhythmUv / usual.rhythmUv();
        float theta = levels.thetaUv / usual.thetaUv();
        float fast = levels.fastUv / usual.fastUv();
        boolean large = levels.rhythmUv > SMALLEST_SURGE_UV;
        steep = push(steep, large && rhythm > STEEP_SURGE);
        surging = push(surging, large && rhythm > SURGE);
        leapt = large && rhythm > LEAP;
        discharge.take(rhythm, theta, now.sincePulseS);
        boolean loud = levels.fastUv > SMALLEST_MUSCLE_UV;
        muscular = push(muscular, loud && fast > MUSCLE);
        tense = push(tense, loud && fast > WIDE_MUSCLE);
        // A spike raises the fast activity too, but less than it raises the rhythm.
        boolean burst = betweenBursts && loud && fast > Math.max(BURST, BURST_TO_RHYTHM * rhythm);
        bursts = push(bursts, burst);
        betweenBursts = fast < BETWEEN_BURSTS || (betweenBursts && !burst);
        dipped = push(dipped, rhythm < COLLAPSE && theta < COLLAPSE);
        // Movement lowers the rhythm too, but neither all of theta nor the fast activity.
        faded = push(faded, rhythm < COLLAPSE && (fast < COLLAPSE || Math.max(rhythm, theta) < SILENCE));
        float lastSecond = meanWith(theta);
        low = push(low, lastSecond < COLLAPSE);
        silent = push(silent, lastSecond < SILENCE);
        unrecovered = rest.judge(now.resting, rhythm, theta, fast, isTense());
    }

    /** Whether the last tick stood out, and so must not be learnt. */
    boolean standsOut() {
        return atLeast(1, 1, surging | tense) || atLeast(4, 4, dipped);
    }

    /** The first sign of a collapse, if enough channels agree. */
    boolean isDipped() {
        return atLeast(1, 1, dipped);
    }

    /** Counts towards a collapse, if enough channels agree. */
    boolean isLow() {
        return atLeast(1, 1, low);
    }

    /** Counts towards muscle, if enough channels agree. */
    boolean isTense() {
        return atLeast(1, 1, tense);
    }

    boolean isSuspect() {
        return atLeast(4, 5, surging) || atLeast(4, 8, muscular) || atLeast(1, 1, silent);
    }

    /** Worth withholding a pulse for, but too common in good signal to stop the learning or to prolong an alarm. */
    boolean hasFirstSign() {
        return leapt
                || atLeast(2, 3, surging)
                || discharge.hasFirstSign()
                || atLeast(1, 3, muscular)
                || atLeast(2, 8, bursts)
                || atLeast(1, 1, faded);
    }

    /** As a set of {@link SignalTrouble#bit}s. Chewing comes in bursts, so muscle need only fill half of the time. */
    int troubles() {
        return (atLeast(7, 8, steep) || atLeast(12, 16, surging) || discharge.rings() ? SignalTrouble.SURGE.bit() : 0)
                | (atLeast(8, 16, muscular) || atLeast(4, 16, bursts) ? SignalTrouble.MUSCLE.bit() : 0)
                | (atLeast(4, 4, silent) || (isLow() && atLeast(7, 8, faded)) ? SignalTrouble.SILENCE.bit() : 0)
                | (unrecovered ? SignalTrouble.UNRECOVERED.bit() : 0);
    }

    void forget() {
        steep = 0;
        bursts = 0;
        faded = 0;
        leapt = false;
        dipped = 0;
        discharge.forget();
        surging = 0;
        muscular = 0;
        tense = 0;
        low = 0;
        silent = 0;
        unrecovered = false;
        rest.forget();
        Arrays.fill(lastThetas, 1);
    }

    private float meanWith(float theta) {
        lastThetas[oldestTheta] = theta;
        oldestTheta = (oldestTheta + 1) % Ticks.PER_S;
        float sum = 0;
        for (float each : lastThetas) {
            sum += each;
        }
        return sum / Ticks.PER_S;
    }
}
