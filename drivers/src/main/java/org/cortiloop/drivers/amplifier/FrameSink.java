package org.cortiloop.drivers.amplifier;

import org.cortiloop.dsp.signal.Marker;

/** Takes a stream of frames. Markers and gaps come before the frames that they concern. */
public interface FrameSink {
    /** The marker's sample counts from the next frame to come, and is negative for one that is reported late. */
    void onMarker(Marker marker);

    /** The next frame does not follow the last. The count is an estimate, and 0 where there is none. */
    void onGap(long lostSamples);

    /**
     * Any number of frames, each with all channels of one sample, in microvolts.
     *
     * @param frames lent for the call; copy what you keep
     * @param arrivalNs {@link System#nanoTime()} when their last byte reached the driver
     */
    void onFrames(float[] frames, int frameCount, long arrivalNs);
}
