package org.cortiloop.drivers.amplifier;

import org.cortiloop.drivers.stimulator.Waveform;

/** Is told what a patient would see and feel. Only a simulated one listens. Any thread may call it, and must not be held up. */
public interface Onlooker {
    /** Comes with each step of a paradigm that gives cues. Must not allocate. */
    default void onCue(Cue cue) {}

    /**
     * The screen has flashed.
     *
     * @param sample where, counted from the stream's start; usually a little in the past
     * @param attended whether the flash lit the cell that the patient is asked to spell
     */
    default void onFlash(long sample, boolean attended) {}

    /** A simulated stimulator has just given this. */
    default void onStimulus(Waveform waveform) {}
}
