package org.cortiloop.drivers.amplifier;

import org.cortiloop.drivers.stimulator.Waveform;

/** A connection to one device. It keeps trying, and says how it fares, until it is closed. */
public interface Amplifier extends AutoCloseable {
    /** Returns at once. From then on one thread of the driver's own calls the sink. */
    void start(SampleSink sink);

    /** The cue that the patient has just been given. Only a simulated patient listens. Must not block or allocate. */
    default void onCue(boolean move) {}

    /** A simulated stimulator has just given this. Only a simulated patient listens. Must not block. */
    default void onStimulus(Waveform waveform) {}

    /** The sink hears nothing more once this has returned. */
    @Override
    void close();
}
