package org.cortiloop.drivers.amplifier;

import java.io.IOException;
import org.cortiloop.dsp.input.InputException;

/**
 * One attempt to stream from a device. A {@link ReconnectingAmplifier} makes all three calls on one thread.
 *
 * <p>An {@link IOException} leads to a new attempt, and an {@link InputException} ends them all. The operator reads
 * the message of either, so make it a sentence with a remedy.
 */
public interface Connection extends AutoCloseable {
    /** Reaches the device and starts it. This or {@link #read} calls {@link Feed#onStream} before any frames. */
    void open(Feed feed) throws IOException;

    /** Delivers what has come. It waits a tenth of a second or so at the most, and allocates nothing for frames. */
    void read(Feed feed) throws IOException;

    /** Stops the device and releases all that is held, however far {@link #open} got. */
    @Override
    void close();
}
