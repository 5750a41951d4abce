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

    /** Movement raises high gamma up to about threefold, and only on a few contacts. */
    private static final float MUSCLE = 5, WIDE_MUSCLE = 3;

    /** On a very quiet channel, even a threefold rise is too small to be a discharge or a muscle. */
    private static final float SMALLEST_SURGE_UV = 20, SMALLEST_MUSCLE_UV = 5;

    /** Theta over the last second: on many channels, and on one. */
    private static final float COLLAPSE = 0.4f, SILENCE = 0.2f;

    private final RestCheck rest = new RestCheck();
    private final float[] lastThetas = new float[Ticks.PER_S];
    private int oldestTheta;
    private int steep;
    private int surging;
    private int muscular;
    private int tense;
    private int low;
    private int silent;
    private boolean unrecovered;

    ActivityJudge() {
        forget();
    }

    void take(Levels levels, Reference usual, boolean resting) {
        float rhythm = levels.rhythmUv / usual.rhythmUv();
        float theta = levels.thetaUv / usual.thetaUv();
        float fast = levels.fastUv / usual.fastUv();
        boolean large = levels.rhythmUv > SMALLEST_SURGE_UV;
        steep = push(steep, large && rhythm > STEEP_SURGE);
        surging = push(surging, large && rhythm > SURGE);
        boolean loud = levels.fastUv > SMALLEST_MUSCLE_UV;
        muscular = push(muscular, loud && fast > MUSCLE);
        tense = push(tense, loud && fast > WIDE_MUSCLE);
        float lastSecond = meanWith(theta);
        low = push(low, lastSecond < COLLAPSE);
        silent = push(silent, lastSecond < SILENCE);
        unrecovered = rest.judge(resting, rhythm, theta, fast, isTense());
    }

    /** Whether the last tick stood out, and so must not be learnt. */
    boolean standsOut() {
        return atLeast(1, 1, surging | tense);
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

    /** As a set of {@link SignalTrouble#bit}s. Chewing comes in bursts, so muscle need only fill half of the time. */
    int troubles() {
        return (atLeast(7, 8, steep) || atLeast(12, 16, surging) ? SignalTrouble.SURGE.bit() : 0)
                | (atLeast(8, 16, muscular) ? SignalTrouble.MUSCLE.bit() : 0)
                | (atLeast(4, 4, silent) ? SignalTrouble.SILENCE.bit() : 0)
                | (unrecovered ? SignalTrouble.UNRECOVERED.bit() : 0);
    }

    void forget() {
        steep = 0;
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
