package org.cortiloop.server.paradigm.kit;

import java.util.BitSet;
import java.util.List;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Stands in for a decoder where a run only records: it watches every channel, and scores each step 0 unless a gap spoils it. */
public final class DefectScan extends WindowlessScorer {

    private final QualityWatch quality;
    private boolean spoilt;

    /**
     * Watches all good channels. Throws {@link InputException} if the settings do not suit the layout.
     *
     * @param essential a defect on one of these makes a step invalid
     */
    public DefectScan(ChannelLayout layout, SignalSettings signal, BitSet essential) {
        this(
                layout,
                USUAL_STEP_MS,
                signal.qualityLimits(),
                signal.montage(layout, List.of("all")).essentialChannels(),
                essential);
    }

    public DefectScan(
            ChannelLayout layout, double stepMs, QualityWatch.Limits limits, BitSet watched, BitSet essential) {
        super(stepMs);
        requireSamplesIn(stepMs, layout);
        BitSet ignored = (BitSet) watched.clone();
        ignored.or(essential);
        ignored.flip(0, layout.count());
        quality = new QualityWatch(layout, limits, essential, watched, ignored);
    }

    @Override
    public void append(float[] frames, int offset, int frameCount) {
        spoilt |= quality.scan(frames, offset, frameCount) > 0;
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
    public QualityWatch quality() {
        return quality;
    }
}
