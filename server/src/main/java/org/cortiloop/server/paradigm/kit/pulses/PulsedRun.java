package org.cortiloop.server.paradigm.kit.pulses;

import java.util.BitSet;
import java.util.function.Consumer;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.paradigm.kit.DefectScan;
import org.cortiloop.server.paradigm.kit.TrialParadigm;

/**
 * Asks for single pulses at a steady rate while a run is on and the stimulator is armed. Each given pulse is a trial. One
 * that is refused is asked for again, so neither a pause nor a disarming loses any.
 */
public final class PulsedRun extends TrialParadigm<DefectScan> {
    private static final String WAITING = "waiting", PULSES = "pulses";

    /** Time for the stimulator to download the first amplitude, or to finish a download after a refusal. */
    private static final double FIRST_LOAD_S = 0.5, RETRY_S = 0.2;

    private final Dosing dosing;
    private final long intervalSamples;
    private boolean armed;
    private boolean awaitingOutcome;
    private long notBefore;

    /** A defect on one of the essential channels makes a step invalid. */
    public PulsedRun(
            Dosing dosing,
            StimulationSettings stimulation,
            SignalSettings signal,
            ChannelLayout layout,
            BitSet essential) {
        super(new DefectScan(layout, signal, essential), layout);
        signal.requireMeasuredChannels("a paradigm of single pulses");
        this.dosing = dosing;
        intervalSamples = samples(stimulation.intervalS());
    }

    /** An outage disarms, and the next arming has its own wait. */
    @Override
    protected boolean waitsOutOutages() {
        return false;
    }

    @Override
    public void beginRun(long sample) {
        dosing.beginRun(run.number());
        waitFor(FIRST_LOAD_S, sample);
    }

    @Override
    protected void follow(Event event, long sample) {
        dosing.onEvent(event, sample);
        switch (event.type()) {
            case Event.RESUME -> waitFor(FIRST_LOAD_S, sample);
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
        super.onFrames(frames, offset, frameCount);
        dosing.onFrames(frames, offset, frameCount);
    }

    @Override
    protected void decide(Decision decision, Consumer<Event> events) {
        checkSignal(decision);
        dosing.endStep(decision, events);
        boolean due = decision.sample >= notBefore && !awaitingOutcome && !dosing.isListening();
        if (due && dosing.nextMa() == 0) {
            run.finish();
        }
        decision.nextPulseMa = run.isActive() ? dosing.nextMa() : 0;
        if (due && run.isActive() && armed && decision.valid && !decision.suspect) {
            decision.pulseMa = decision.nextPulseMa;
            awaitingOutcome = true;
        }
        run.label(decision, !run.isActive() ? Decision.IDLE : armed ? PULSES : WAITING);
    }

    @Override
    public Tally newTally() {
        return new PulseTally();
    }

    /** A replay under another protocol brings outcomes that this run never asked for. */
    private void onOutcome(Event outcome) {
        if (awaitingOutcome && StimulusEvents.wasGiven(outcome)) {
            run.beginTrial();
            notBefore = outcome.arrived() + intervalSamples;
            dosing.onGiven(outcome.arrived());
        } else {
            waitFor(RETRY_S, outcome.arrived());
        }
        awaitingOutcome = false;
    }

    private void waitFor(double seconds, long sample) {
        notBefore = Math.max(notBefore, sample + samples(seconds));
    }
}
