package org.cortiloop.decoders.features;

/** Puts a straight line in the place of blanked frames. The line needs its far end, so it comes with the frame after them. */
final class Bridge {
    /** Takes frames that are known to be sound. */
    interface Sink {
        void accept(float[] frames, int offset, int frameCount);
    }

    private final float[] before;
    private final float[] line;
    private boolean hasBefore;
    private long toSkip;
    private long skipped;

    Bridge(int frameLength) {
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

    /** Returns how many of these frames are blanked, and counts them. */
    int skip(int frameCount) {
        int count = (int) Math.min(toSkip, frameCount);
        toSkip -= count;
        skipped += count;
        return count;
    }

    /** Gives the line up to this frame, which is the first after a blank if there was one. */
    void closeAt(float[] frames, int offset, Sink sink) {
        for (long t = 1; hasBefore && t <= skipped; t++) {
            double share = (double) t / (double) (skipped + 1);
            for (int c = 0; c < line.length; c++) {
                line[c] = (float) (before[c] + share * ((double) frames[offset + c] - before[c]));
            }
            sink.accept(line, 0, 1);
        }
        skipped = 0;
    }

    void remember(float[] frames, int offset) {
        System.arraycopy(frames, offset, before, 0, before.length);
        hasBefore = true;
    }

    /** What came before is no signal to draw a line from. */
    void forget() {
        hasBefore = false;
    }
}
