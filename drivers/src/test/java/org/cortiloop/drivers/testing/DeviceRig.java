package org.cortiloop.drivers.testing;

import java.io.IOException;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.dsp.signal.ChannelLayout;

/**
 * The device's side of a driver, as {@link AmplifierContract} works it. It has no clock: it sends what it is handed.
 * Write it from the device's documentation, and share no code with the driver.
 */
public interface DeviceRig<S extends Record> extends AutoCloseable {
    /** Frames are handed over in multiples of this. */
    int BLOCK = 8;

    AmplifierDriver<S> driver();

    /** What reaches this rig. */
    S settings(double stallMs);

    /** The names and rate that the driver should announce. */
    ChannelLayout layout();

    /** The nearest value that the device can send, as the driver should deliver it. */
    float quantise(double microvolts);

    /** Whether a driver has connected and started the device, so that what is sent now will reach it. */
    boolean isStreaming();

    /** Whether a driver has any port, handle or memory of the device. */
    boolean isHeld();

    /**
     * Sends frames, or drops them if nobody listens.
     *
     * @param triggers the trigger input's level at each frame, from 0 to 3
     */
    void send(float[] frames, int[] triggers) throws IOException;

    /** Sends values written out literally, and returns the first channels of the first frame, worked out by hand. */
    float[] sendKnownBytes() throws IOException;

    /** Loses samples, in the way that this device can. Returns how many, or 0 if the driver cannot know. */
    long lose() throws IOException;

    void unplug() throws IOException;

    void plugIn() throws IOException;

    @Override
    void close() throws IOException;

    default Amplifier amplifier(double stallMs) {
        return driver().create(settings(stallMs));
    }
}
