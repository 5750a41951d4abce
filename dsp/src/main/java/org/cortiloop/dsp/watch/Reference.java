package org.cortiloop.dsp.watch;

/**
 * A channel's usual levels. Each begins as the median of the first 4 s, and then follows the median by a small step up or
 * down in every good tick. That needs no history, and no tick can pull it further than any other.
 */
final class Reference {
    private static final int FIRST_TICKS = 16, FEWEST_UNMOVED_TICKS = 3;
    /** Once settled, a level takes 35 s to double or to halve. */
    private static final float SMALLEST_STEP = 0.005f;
    /** Until then the step is this, divided by the ticks learnt. */
    private static final float EARLY_STEPS = 0.25f;
    /** An amplifier's start-up swing can take seconds to die away. Learning begins again if theta falls by this much. */
    private static final float SWING_DECAY = 4;
    /** Good signal's median is within this of its lower quartile; a higher one means that artefacts fill half of the start. */
    private static final float QUARTILE_TO_MEDIAN = 1.5f;
    /** Keeps a level that began at nothing able to grow, and ratios to it finite. */
    private static final float LEAST = 1e-6f;

    private static final int RHYTHM = 0, THETA = 1, FAST = 2, HUM = 3, STILL = 4;

    /** The rhythm outside movement, which lowers it. */
    private static final int UNMOVED_RHYTHM = 5, MEASURES = 6;

    private final float[] usual = new float[MEASURES];
    /** The first ticks of each measure, in rising order. */
    private final float[] first = new float[MEASURES * FIRST_TICKS];

    private long ticks;
    private long unmovedTicks;
    private float firstSecondUv;
    private float thisSecondUv;

    boolean isReady() {
        return ticks >= FIRST_TICKS;
    }

    void forget() {
        ticks = 0;
        unmovedTicks = 0;
    }

    void learn(Levels levels, boolean moving) {
        if (!isReady() && wasSwinging(levels.thetaUv)) {
            forget();
            return;
        }
        learn(RHYTHM, levels.rhythmUv, ticks);
        learn(THETA, levels.thetaUv, ticks);
        learn(FAST, levels.fastUv, ticks);
        learn(HUM, levels.humUv, ticks);
        learn(STILL, levels.stillS, ticks);
        ticks++;
        if (!moving) {
            learn(UNMOVED_RHYTHM, levels.rhythmUv, unmovedTicks++);
        }
    }

    float rhythmUv() {
        return Math.max(usual[RHYTHM], unmovedTicks < FEWEST_UNMOVED_TICKS ? 0 : usual[UNMOVED_RHYTHM]);
    }

    float thetaUv() {
        return usual[THETA];
    }

    float fastUv() {
        return usual[FAST];
    }

    float humUv() {
        return usual[HUM];
    }

    float stillS() {
        return usual[STILL];
    }

    /** Compares each second's theta with the first's. */
    private boolean wasSwinging(float thetaUv) {
        thisSecondUv = ticks % Ticks.PER_S == 0 ? thetaUv : thisSecondUv + thetaUv;
        if (ticks < Ticks.PER_S) {
            firstSecondUv = thisSecondUv;
        }
        return (ticks + 1) % Ticks.PER_S == 0 && thisSecondUv * SWING_DECAY < firstSecondUv;
    }

    private void learn(int measure, float level, long learnt) {
        float value = Math.max(level, LEAST);
        if (learnt >= FIRST_TICKS) {
            float step = 1 + Math.max(SMALLEST_STEP, EARLY_STEPS / (float) (learnt + 1));
            usual[measure] *= value > usual[measure] ? step : 1 / step;
            return;
        }
        int start = measure * FIRST_TICKS;
        int place = start + (int) learnt;
        for (; place > start && first[place - 1] > value; place--) {
            first[place] = first[place - 1];
        }
        first[place] = value;
        usual[measure] =
                Math.min(first[start + (int) learnt / 2], QUARTILE_TO_MEDIAN * first[start + (int) learnt / 4]);
    }
}
