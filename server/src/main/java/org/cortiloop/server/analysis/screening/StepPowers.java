package org.cortiloop.server.analysis.screening;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cortiloop.decoders.features.BandPowerFeatures;
import org.cortiloop.decoders.features.FeatureSettings;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.server.engine.trials.Phase;

/** The log band powers that the loop would have seen, step by step, in a screening's trials. */
final class StepPowers {
    /** These two bound the time and the memory. Later trials count, as they are nearer to the day's use. */
    private static final int MAX_PHASES = 400;

    static final double MAX_PHASE_S = 10;
    /** Fills the longest window, and lets the notches settle. */
    private static final double LEAD_S = 2;

    /**
     * One valid step.
     *
     * @param phase counts the kept phases
     * @param sinceS from the phase's start to the step's end
     * @param powers by channel and then by band
     */
    record Step(int phase, boolean move, double sinceS, double phaseS, double[] powers) {
        /** A short phase counts as settled from its middle. */
        boolean isPast(double settlingS) {
            return sinceS > Math.min(settlingS, phaseS / 2);
        }
    }

    private final List<Step> steps = new ArrayList<>();
    private final BandPowerFeatures powers;
    private final StepClock clock;
    private final double rateHz;
    private final float[] frames;
    private long stepsEnded;

    private StepPowers(BandPowerFeatures powers, ChannelLayout layout, double stepMs) {
        this.powers = powers;
        rateHz = layout.rateHz();
        clock = new StepClock(stepMs, rateHz);
        frames = new float[clock.maxSamplesPerStep() * layout.count()];
    }

    /** Throws {@link InputException} if the loop could not compute these features. */
    static List<Step> of(
            ScreenedRecordings inputs, List<Epochs.Epoch> epochs, SignalSettings signal, FeatureSettings features)
            throws IOException {
        try (BandPowerFeatures powers = new BandPowerFeatures(inputs.layout(), signal, features, 1)) {
            StepPowers reader = new StepPowers(powers, inputs.layout(), features.stepMs());
            int source = -1;
            for (int index = Math.max(0, epochs.size() - MAX_PHASES); index < epochs.size(); index++) {
                Epochs.Epoch epoch = epochs.get(index);
                double leadFromS = (double) epoch.phase().start() / reader.rateHz - LEAD_S;
                long leadStep = (long) Math.max(0, leadFromS * 1000 / features.stepMs());
                if (epoch.source() != source || leadStep > reader.stepsEnded) {
                    powers.restart();
                    reader.stepsEnded = leadStep;
                    source = epoch.source();
                }
                reader.readThrough(inputs.recordings().get(source), epoch, index);
            }
            return reader.steps;
        }
    }

    private void readThrough(Recording recording, Epochs.Epoch epoch, int index) throws IOException {
        Phase phase = epoch.phase();
        long end = Math.min(
                Math.min(phase.end(), recording.sampleCount()), phase.start() + Math.round(MAX_PHASE_S * rateHz));
        for (; clock.endOf(stepsEnded + 1) <= end; stepsEnded++) {
            long from = clock.endOf(stepsEnded);
            long to = clock.endOf(stepsEnded + 1);
            recording.read(from, (int) (to - from), frames);
            powers.append(frames, 0, (int) (to - from));
            if (recording.gaps().stream().anyMatch(gap -> gap.sample() >= from && gap.sample() < to)) {
                powers.restart();
            }
            if (powers.endStep()
                    && to > phase.start()
                    && Arrays.stream(powers.values()).allMatch(Double::isFinite)) {
                steps.add(new Step(
                        index,
                        epoch.move(),
                        (double) (to - phase.start()) / rateHz,
                        (double) phase.samples() / rateHz,
                        powers.values().clone()));
            }
        }
    }
}
