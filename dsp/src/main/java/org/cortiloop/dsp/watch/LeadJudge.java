package org.cortiloop.dsp.watch;

import static org.cortiloop.dsp.watch.Ticks.atLeast;
import static org.cortiloop.dsp.watch.Ticks.push;

/** Judges whether one channel carries a brain's signal at all. It works from the first tick, before there is a reference. */
final class LeadJudge {
    /** A signal that is finely enough quantised to be used never keeps a value for this long. */
    static final float HELD_S = 0.06f;

    /** A coarse one does, so a hold must also be this much longer than is usual for the channel. */
    private static final float HELD_RATIO = 4;

    /** The largest seizures reach about 1 mV, and the quietest scalp has about 2 µV. */
    static final float LARGEST_UV = 5000, SMALLEST_UV = 0.1f;

    /** About 800 µV at the peak; a notch copes with less, if it is steady. */
    private static final float SWAMPING_HUM_UV = 500;

    /** A lead that comes loose picks up this many times its usual hum, and at least this much. */
    private static final float NEW_HUM_RATIO = 10, NEW_HUM_UV = 100;

    private int held;
    private int offScale;
    private int humming;

    /** Returns whether the tick is sound, so that its other levels mean something. */
    boolean take(Levels levels, Reference usual, boolean allStill) {
        boolean isHeld = levels.stillS >= HELD_S
                && (usual.isReady()
                        ? levels.stillS >= Math.min(HELD_RATIO * usual.stillS(), 1)
                        : allStill || levels.stillS * Ticks.PER_S >= 1);
        boolean isOffScale =
                !isHeld && (levels.rhythmUv > LARGEST_UV || (!usual.isReady() && levels.rhythmUv < SMALLEST_UV));
        boolean isHumming = !isHeld && !isOffScale && hums(levels, usual);
        held = push(held, isHeld);
        offScale = push(offScale, isOffScale);
        humming = push(humming, isHumming);
        return !(isHeld || isOffScale || isHumming);
    }

    boolean isSuspect() {
        return atLeast(1, 6, held) || atLeast(1, 4, offScale | humming);
    }

    /** As a set of {@link SignalTrouble#bit}s. One short hold is no alarm: many files end in one, as padding. */
    int troubles() {
        return (atLeast(6, 20, held) || atLeast(3, 20, Ticks.onsets(held)) ? SignalTrouble.HELD.bit() : 0)
                | (atLeast(6, 8, offScale) ? SignalTrouble.SCALE.bit() : 0)
                | (atLeast(6, 8, humming) ? SignalTrouble.HUM.bit() : 0);
    }

    private static boolean hums(Levels levels, Reference usual) {
        boolean isNew = usual.isReady() && levels.humUv > Math.max(NEW_HUM_UV, NEW_HUM_RATIO * usual.humUv());
        // Spikes and muscle reach 50 and 60 Hz too, but do not stand out there.
        return (isNew || levels.humUv > SWAMPING_HUM_UV) && levels.humUv > Math.max(levels.rhythmUv, levels.fastUv);
    }
}
