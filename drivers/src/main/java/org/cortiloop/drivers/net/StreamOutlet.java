package org.cortiloop.drivers.net;

import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.amplifier.StreamInfo;

/** Serves a live signal to whoever connects. It never waits for a client. */
public interface StreamOutlet extends FrameSink, AutoCloseable {
    /** Where it listens, for people. */
    String address();

    /** Comes once, before any frames. */
    void begin(StreamInfo stream);

    /** The signal has ended in order, for protocols that can say so. */
    default void end() {}

    @Override
    void close();
}
