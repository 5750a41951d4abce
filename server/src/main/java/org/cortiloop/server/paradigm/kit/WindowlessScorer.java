package org.cortiloop.server.paradigm.kit;

import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;

/** A scorer that needs no window filled before its first step, and bridges no artefact. */
public abstract class WindowlessScorer implements Scorer {
    /** For a paradigm whose settings and model give no length of a step. */
    public static final double USUAL_STEP_MS = 40;

    private final double stepMs;

    protected WindowlessScorer(double stepMs) {
        this.stepMs = stepMs;
    }

    /** Throws {@link InputException} if a step would hold no sample. */
    protected static void requireSamplesIn(double stepMs, ChannelLayout layout) {
        if (stepMs * layout.rateHz() < 1000) {
            throw new InputException("A rate of " + Words.number(layout.rateHz()) + " Hz is too low; at least "
                    + Words.number(1000 / stepMs) + " Hz are needed.");
        }
    }

    @Override
    public final double stepMs() {
        return stepMs;
    }

    @Override
    public final double windowMs() {
        return 0;
    }

    @Override
    public final long windowFrames() {
        return 0;
    }

    @Override
    public final void blank(long frames) {}

    @Override
    public final boolean isBlanking() {
        return false;
    }
}
