package org.cortiloop.drivers.stimulator;

import java.io.IOException;

/** One output of a connected device. {@link #stop} may come from any thread at any time, even during another call. */
public interface Stimulator extends AutoCloseable {
    /** Hears from the device. */
    interface Listener {
        /** Something went wrong between calls. Any thread may tell of it. */
        void onFault(String sentence);

        /** A stand-in has "given" a stimulus, which a simulated patient should now feel. */
        default void onSimulatedStimulus(Waveform waveform) {}
    }

    /** As queried from this very device. */
    Capabilities capabilities();

    /** Programs the stimulus to play once on each {@link #fire}, and returns when that is confirmed. It may take long. */
    void load(Waveform waveform) throws IOException;

    /** Starts what was loaded, without waiting. */
    void fire() throws IOException;

    /** By how much the last stimulus may have begun after {@link #fire} returned. The next must wait that much longer. */
    default long lastLagNs() {
        return 0;
    }

    /** Ends a stimulus in progress, if it can between two pulses, and empties the device. It does not wait. */
    void stop() throws IOException;

    /** Must come every few hundredths of a second; a device that misses it for a second stops and empties by itself. */
    void keepAlive() throws IOException;

    /** Stops, empties and disconnects, and throws if the device cannot be confirmed to be empty. */
    @Override
    void close() throws IOException;
}
