package org.cortiloop.server.paradigm.kit.pulses;

import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.paradigm.kit.DefectWarnings;

/**
 * Asks for single pulses at a steady rate while a run is on and the stimulator is armed. Each given pulse is a trial. One
 * that is refused is asked for again, so neither a pause nor a disarming loses any.
 */
public final class PulsedRun implements Paradigm {
    private static final String WAITING = "waiting", PULSES = "pulses";
    private static final double STEP_MS = 40;

    /** Time for the stimulator to download the first amplitude, or to finish a download after a refusal. */
    private static final double FIRST_LOAD_S = 0.5, RETRY_S = 0.2;

    private final Dosing dosing;
    private final double rateHz;
    private final long intervalSamples;
    private final QualityWatch quality;
    private final DefectWarnings warnings;
    private boolean running;
    private boolean paused;
    private boolean armed;
    private boolean awaitingOutcome;
    private boolean spoilt;
    private long notBefore;
    private int runs;
    private int given;

    /** A defect on one of the essential channels makes a step invalid. */
    public PulsedRun(
            Dosing dosing,
            StimulationSettings stimulation,
            SignalSettings signal,
            ChannelLayout layout,
            BitSet essential) {
        signal.requireMeasuredChannels("a paradigm of single pulses");
        this.dosing = dosing;
        rateHz = layout.rateHz();
        if (STEP_MS * rateHz < 1000) {
            throw new InputException(
                    "A rate of " + Words.number(rateHz) + " Hz is too low; at least 25 Hz are needed.");
        }
        intervalSamples = StepClock.samplesCovering(intervalS(stimulation), rateHz);
        BitSet used = signal.montage(layout, List.of("all")).essentialChannels();
        BitSet ignored = (BitSet) used.clone();
        ignored.flip(0, layout.count());
        ignored.andNot(essential);
        quality = new QualityWatch(layout, signal.qualityLimits(), essential, used, ignored);
        warnings = new DefectWarnings(layout);
    }

    public static double intervalS(StimulationSettings stimulation) {
        return Math.max(
                1 / stimulation.rateHz(),
                (double) stimulation.strongest().durationUs() / 1e6 + stimulation.refractoryMs() / 1000);
    }

    @Override
    public double stepMs() {
        return STEP_MS;
    }

    @Override
    public long firstWindowFrames() {
        return 0;
    }

    @Override
    public boolean givesCues() {
        return true;
    }

    @Override
    public void onEvent(Event event, long sample) {
        dosing.onEvent(event, sample);
        switch (event.type()) {
            case Event.GAP -> spoilt = true;
            case Event.START -> begin(sample);
            case Event.STOP -> running = false;
            case Event.PAUSE -> paused = true;
            case Event.RESUME -> {
                paused = false;
                waitFor(FIRST_LOAD_S, sample);
            }
            case StimulusEvents.ARMED -> {
                armed = true;
                waitFor(FIRST_LOAD_S, sample);
            }
            case StimulusEvents.DISARMED -> armed = false;
            case StimulusEvents.STIMULUS -> onOutcome(event);
            default -> {
                // Nothing else bears on the pulses.
            }
        }
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        spoilt |= quality.scan(frames, offset, frameCount) > 0;
        dosing.onFrames(frames, offset, frameCount);
    }

    @Override
    public void endStep(Decision decision, Consumer<Event> events) {
        decision.valid &= !spoilt;
        spoilt = false;
        dosing.endStep(decision, events);
        boolean due = decision.sample >= notBefore && !awaitingOutcome && !dosing.isListening();
        running &= !(due && dosing.nextMa() == 0);
        boolean active = running && !paused;
        decision.nextPulseMa = active ? dosing.nextMa() : 0;
        if (due && active && armed && decision.valid) {
            decision.pulseMa = decision.nextPulseMa;
            awaitingOutcome = true;
        }
        decision.phase = !active ? Decision.IDLE : armed ? PULSES : WAITING;
        decision.run = running ? runs : 0;
        decision.trial = given;
        quality.report(warnings);
        warnings.flush(events);
    }

    @Override
    public Tally newTally() {
        return new PulseTally();
    }

    @Override
    public void close() {}

    private void begin(long sample) {
        if (!running) {
            running = true;
            paused = false;
            dosing.beginRun(++runs);
            waitFor(FIRST_LOAD_S, sample);
        }
    }

    /** A replay under another protocol brings outcomes that this run never asked for. */
    private void onOutcome(Event outcome) {
        if (awaitingOutcome && StimulusEvents.wasGiven(outcome)) {
            given++;
            notBefore = outcome.arrived() + intervalSamples;
            dosing.onGiven(outcome.arrived());
        } else {
            waitFor(RETRY_S, outcome.arrived());
        }
        awaitingOutcome = false;
    }

    private void waitFor(double seconds, long sample) {
        notBefore = Math.max(notBefore, sample + StepClock.samplesCovering(seconds, rateHz));
    }
}
