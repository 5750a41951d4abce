package org.cortiloop.dsp.filter;

import java.util.Arrays;

/** Undoes the skew of a converter that takes its channels one after the other, by a line between two samples. */
public final class Aligner {
    private final double[] shares;
    private final float[] previous;
    private final float[] aligned;
    private boolean hasPrevious;

    /**
     * Makes each channel {@code (1 - share) x[t] + share x[t-1]}.
     *
     * @param shares for each channel of a frame, how much of a sample it is taken late
     * @param maxFrames the most that one call brings
     */
    public Aligner(double[] shares, int maxFrames) {
        this.shares = shares.clone();
        previous = new float[shares.length];
        aligned = new float[shares.length * maxFrames];
    }

    /** Returns the aligned frames, from index 0 of an array that the next call overwrites. */
    public float[] apply(float[] frames, int offset, int frameCount) {
        for (int t = 0, at = 0; t < frameCount; t++) {
            for (int channel = 0; channel < shares.length; channel++, at++) {
                float now = frames[offset + at];
                double share = hasPrevious ? shares[channel] : 0;
                aligned[at] = share == 0 ? now : (float) ((1 - share) * now + share * previous[channel]);
                previous[channel] = now;
            }
            hasPrevious = true;
        }
        return aligned;
    }

    /** Goes on as if the next sample had always been there. */
    public void restart() {
        hasPrevious = false;
    }

    /** Goes on as if zeros had come before. */
    public void restartFromZero() {
        Arrays.fill(previous, 0);
        hasPrevious = true;
    }
}
