package org.cortiloop.server.paradigm.kit;

import java.util.BitSet;
import java.util.List;
import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.filter.Montage;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Stands in for a decoder where a run only records: it watches every channel, and scores each step 0 unless a gap spoils it. */
public final class SignalWatch implements Scorer {
    private static final double STEP_MS = 40;

    private final QualityWatch quality;
    private boolean spoilt;

    /** Throws {@link InputException} if the settings do not suit the layout. */
    public SignalWatch(ChannelLayout layout, SignalSettings signal) {
        if (STEP_MS * layout.rateHz() < 1000) {
            throw new InputException(
                    "A rate of " + Words.number(layout.rateHz()) + " Hz is too low; at least 25 Hz are needed.");
        }
        Montage montage = signal.montage(layout, List.of("all"));
        BitSet ignored = montage.essentialChannels();
        ignored.flip(0, layout.count());
        quality = new QualityWatch(layout, signal.qualityLimits(), new BitSet(), montage.essentialChannels(), ignored);
    }

    @Override
    public double stepMs() {
        return STEP_MS;
    }

    @Override
    public double windowMs() {
        return 0;
    }

    @Override
    public long windowFrames() {
        return 0;
    }

    @Override
    public void append(float[] frames, int offset, int frameCount) {
        spoilt |= quality.scan(frames, offset, frameCount) > 0;
    }

    @Override
    public void blank(long frames) {}

    @Override
    public boolean isBlanking() {
        return false;
    }

    @Override
    public void restart() {
        spoilt = true;
    }

    @Override
    public double endStep(boolean teaches) {
        double score = spoilt ? Double.NaN : 0;
        spoilt = false;
        return score;
    }

    @Override
    public void reportDefects(QualityWatch.Listener listener) {
        quality.report(listener);
    }
}
