package org.cortiloop.server.live;

import java.util.concurrent.atomic.AtomicLong;
import org.cortiloop.dsp.signal.ChannelLayout;

/**
 * The frames that the rings' slots point into, in a circle. The driver's thread fills it and the recorder frees it. Kept
 * apart from the slots, it holds the same number of seconds whatever the size of the device's blocks.
 */
final class SampleBuffer {
    /** It is allocated as the stream begins, and clearing more would hold up the first steps. */
    private static final long MAX_BYTES = 256L << 20, MAX_UNRECORDED_BYTES = 64L << 20;

    final float[] values;

    private final int frameLength;
    private final int capacityFrames;
    private final AtomicLong freed = new AtomicLong();
    private long filled;

    SampleBuffer(ChannelLayout layout, double seconds, boolean recorded) {
        long affordableBytes = Math.min(
                recorded ? MAX_BYTES : MAX_UNRECORDED_BYTES,
                Runtime.getRuntime().maxMemory() / 4);
        frameLength = layout.count();
        capacityFrames = (int)
                Math.min(Math.ceil(seconds * layout.rateHz()), (double) affordableBytes / Float.BYTES / frameLength);
        values = new float[capacityFrames * frameLength];
    }

    /** Where the next frames will go. */
    int nextOffset() {
        return (int) (filled % capacityFrames) * frameLength;
    }

    /** Copies as many of the frames as fit in one piece, and returns how many that was: 0 if the buffer is full. */
    int put(float[] frames, int firstFrame, int frameCount) {
        int beforeWrap = capacityFrames - (int) (filled % capacityFrames);
        int count = (int) Math.min(Math.min(frameCount, beforeWrap), capacityFrames - (filled - freed.get()));
        System.arraycopy(frames, firstFrame * frameLength, values, nextOffset(), count * frameLength);
        filled += count;
        return count;
    }

    void free(int frameCount) {
        freed.addAndGet(frameCount);
    }
}
