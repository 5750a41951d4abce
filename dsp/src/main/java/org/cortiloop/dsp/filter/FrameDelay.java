package org.cortiloop.dsp.filter;

/** Passes frames on a fixed number of frames late, so that a blank can begin before the marker that announces it. */
public final class FrameDelay {
    /** The array is lent for the call. */
    public interface Sink {
        void accept(float[] frames, int offset, int frameCount);
    }

    private final int frameLength;
    private final int delayFrames;
    private final Sink sink;
    private final float[] waiting;
    private int waitingFrames;

    public FrameDelay(int frameLength, int delayFrames, Sink sink) {
        this.frameLength = frameLength;
        this.delayFrames = delayFrames;
        this.sink = sink;
        waiting = new float[frameLength * delayFrames];
    }

    public void append(float[] frames, int offset, int frameCount) {
        int due = Math.max(0, waitingFrames + frameCount - delayFrames);
        int direct = Math.max(0, due - waitingFrames);
        release(due - direct);
        if (direct > 0) {
            sink.accept(frames, offset, direct);
        }
        int kept = frameCount - direct;
        System.arraycopy(
                frames, offset + direct * frameLength, waiting, waitingFrames * frameLength, kept * frameLength);
        waitingFrames += kept;
    }

    /** How many frames have come and are yet to be passed on. */
    public int waitingFrames() {
        return waitingFrames;
    }

    /** Begins with those frames. It is only lent. */
    public float[] waiting() {
        return waiting;
    }

    /** Passes on all that wait, as before a gap. */
    public void flush() {
        release(waitingFrames);
    }

    private void release(int count) {
        // One at a time, since a sink may have room for no more frames than a step has.
        for (int t = 0; t < count; t++) {
            sink.accept(waiting, t * frameLength, 1);
        }
        waitingFrames -= count;
        System.arraycopy(waiting, count * frameLength, waiting, 0, waitingFrames * frameLength);
    }
}
