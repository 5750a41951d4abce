package org.cortiloop.dsp.watch;

/** What the watch can find on a channel. */
public enum SignalTrouble {
    /** A lasting rise at 4-30 Hz, as from spikes, after-discharges or spike and wave. */
    SURGE,
    /** A lasting or recurring rise above 70 Hz, as from chewing. */
    MUSCLE,
    /** The background has fallen on many channels at once. It concerns the whole patient, whichever channels show it. */
    COLLAPSE,
    /** One channel has next to nothing left, as when only the amplifier's noise remains. */
    SILENCE,
    /** A channel looked like movement through a rest, as a low-voltage fast onset does. */
    UNRECOVERED,
    /** Mains at 50 or 60 Hz swamps the signal. */
    HUM,
    /** Samples keep their last value, or are not numbers. */
    HELD,
    /** The stream repeats what it has sent before. */
    REPEATED,
    /** No brain gives voltages of this size; the unit or the gain is wrong. */
    SCALE;

    int bit() {
        return 1 << ordinal();
    }
}
