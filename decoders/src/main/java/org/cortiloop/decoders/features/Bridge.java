package org.cortiloop.decoders.features;

import org.cortiloop.dsp.quality.QualityWatch;

/** Puts a straight line in the place of blanked frames. The line needs its far end, so it comes with the frame after them. */
final class Bridge {
    /** Takes frames that are known to be sound. */
    interface Sink {
        void accept(float[] frames, int offset, int frameCount);
    }

    private final QualityWatch quality;
    private final Runnable restart;
    private final Sink sink;
    private final float[] before;
    private final float[] line;
    private boolean hasBefore;
    private long toSkip;
    private long skipped;

    /** {@code restart} is run at bad input, before the sound frames that follow it. */
    Bridge(int frameLength, QualityWatch quality, Runnable restart, Sink sink) {
        this.quality = quality;
        this.restart = restart;
        this.sink = sink;
        before = new float[frameLength];
        line = new float[frameLength];
    }

    /** Blanks the next frames; blanks that overlap become one. */
    void blank(long frames) {
        toSkip = Math.max(toSkip, frames);
    }

    boolean isOpen() {
        return toSkip > 0 || skipped > 0;
    }

    /** Passes on the line in place of blanked frames, and the frames that follow the last bad one. */
    void append(float[] frames, int offset, int frameCount) {
        int blanked = skip(frameCount);
        int first = offset + blanked * line.length;
        int count = frameCount - blanked;
        if (count == 0) {
            return;
        }
        int spoilt = quality.scan(frames, first, count);
        if (spoilt > 0) {
            restart.run();
        }
        closeAt(frames, first);
        if (spoilt < count) {
            sink.accept(frames, first + spoilt * line.length, count - spoilt);
            remember(frames, first + (count - 1) * line.length);
        }
    }

    /** Returns how many of these frames are blanked, and counts them. */
    private int skip(int frameCount) {
        int count = (int) Math.min(toSkip, frameCount);
        toSkip -= count;
        skipped += count;
        return count;
    }

    /** Gives the line up to this frame, which is the first after a blank if there was one. */
    private void closeAt(float[] frames, int offset) {
        for (long t = 1; hasBefore && t <= skipped; t++) {
            double share = (double) t / (double) (skipped + 1);
            for (int c = 0; c < line.length; c++) {
                line[c] = (float) (before[c] + share * ((double) frames[offset + c] - before[c]));
            }
            sink.accept(line, 0, 1);
        }
        skipped = 0;
    }

    private void remember(float[] frames, int offset) {
        System.arraycopy(frames, offset, before, 0, before.length);
        hasBefore = true;
    }

    /** What came before is no signal to draw a line from. */
    void forget() {
        hasBefore = false;
    }
}
