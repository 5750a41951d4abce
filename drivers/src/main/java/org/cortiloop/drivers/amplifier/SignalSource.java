package org.cortiloop.drivers.amplifier;

import java.io.Closeable;
import java.io.IOException;

/** A signal that is made or read on demand, with no clock of its own: a recording or the simulated patient. */
public interface SignalSource extends Onlooker, Closeable {
    StreamInfo stream();

    /** Delivers this many frames, with their markers and gaps, or fewer at the end. Returns how many it did. */
    int deliver(int frameCount, FrameSink sink) throws IOException;

    @Override
    default void close() throws IOException {}
}
