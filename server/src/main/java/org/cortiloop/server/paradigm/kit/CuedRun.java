package org.cortiloop.server.paradigm.kit;

import java.util.BitSet;
import java.util.function.Consumer;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Tally;

/** Follows a schedule and watches the signal. It decodes nothing, so every step has value 0 and is off. */
public final class CuedRun extends TrialParadigm<DefectScan> {
    private final TrialSequence trials;
    private final boolean hasMovements;

    public CuedRun(TrialSchedule schedule, SignalSettings signal, ChannelLayout layout) {
        super(new DefectScan(layout, signal, new BitSet()), layout);
        trials = new TrialSequence(run, schedule, rateHz);
        hasMovements = schedule.phaseNames().contains(Decision.MOVE);
    }

    /** Minutes of rest need not begin again for a hole in them. */
    @Override
    protected boolean waitsOutOutages() {
        return hasMovements;
    }

    @Override
    protected void follow(Event event, long sample) {
        trials.onEvent(event, sample);
    }

    @Override
    protected void decide(Decision decision, Consumer<Event> events) {
        trials.endStep(decision);
        checkSignal(decision);
    }

    @Override
    public Tally newTally() {
        return new CuedTally(stepMs() / 1000);
    }
}
