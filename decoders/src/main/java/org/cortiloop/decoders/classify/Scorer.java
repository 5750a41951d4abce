package org.cortiloop.decoders.classify;

import org.cortiloop.dsp.quality.QualityWatch;

/**
 * Turns frames into a score for each step. It allocates nothing once built, and no number depends on how frames are cut
 * into calls. Bad input restarts it, so a step is valid only when its whole window came afterwards.
 */
public interface Scorer extends AutoCloseable {
    double stepMs();

    double windowMs();

    /** How many input frames fill a window. */
    long windowFrames();

    /** For how long an artefact goes on entering the window, since the filters ring with it. */
    default double ringingMs() {
        return 0;
    }

    /** Takes frames that all belong to one step. */
    void append(float[] frames, int offset, int frameCount);

    /** Bridges the next frames with a straight line, before any filter. */
    void blank(long frames);

    /** Whether a bridge still lacks its far end. */
    boolean isBlanking();

    /** Whether the window may still hold what the filters rang with when they last started. */
    default boolean isSettling() {
        return false;
    }

    /** Forgets the window, since the frames that follow do not continue it. */
    void restart();

    /**
     * Ends a step, and returns its score, or NaN if it is invalid.
     *
     * @param teaches false for a step that is late or may hold an artefact, to which nothing may adapt
     */
    double endStep(boolean teaches);

    /** Uses the wait for a step of this many frames to shorten it. No number depends on whether this is called. */
    default void prepare(int nextFrames) {}

    /** It knows the channels that are read, and those that have gone bad. */
    QualityWatch quality();

    /** How many Burg fits have needed the slower lattice. */
    default long refits() {
        return 0;
    }

    @Override
    default void close() {}
}
