package org.cortiloop.server.paradigm.kit;

import java.util.BitSet;
import java.util.function.Consumer;
import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;

/**
 * What all paradigms do alike: they feed the signal to a scorer, restart it at a gap, warn of its bad channels, and obey the
 * operator's commands. Every event and every step passes through here, so a rule for all paradigms needs no other place.
 */
public abstract class TrialParadigm<S extends Scorer> implements Paradigm, RunState.Listener {
    protected final S scorer;
    protected final RunState run = new RunState();
    protected final double rateHz;

    private final DefectWarnings warnings;
    private long framesSeen;
    private long firstSample;

    /** It owns the scorer from here on. */
    protected TrialParadigm(S scorer, ChannelLayout layout) {
        this.scorer = scorer;
        rateHz = layout.rateHz();
        warnings = new DefectWarnings(layout);
        run.addListener(this);
    }

    /** Sees each event before the run obeys it. */
    protected void follow(Event event, long sample) {}

    /** As {@link #endStep}. It ends the scorer's step too, and has the run {@link RunState#label label} the decision. */
    protected abstract void decide(Decision decision, Consumer<Event> events);

    @Override
    public final double stepMs() {
        return scorer.stepMs();
    }

    @Override
    public long firstWindowFrames() {
        return scorer.windowFrames();
    }

    @Override
    public boolean givesCues() {
        return true;
    }

    @Override
    public final void onEvent(Event event, long sample) {
        firstSample = sample - framesSeen;
        if (event.is(Event.GAP)) {
            scorer.restart();
        }
        follow(event, sample);
        run.onEvent(event, sample);
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        framesSeen += frameCount;
        scorer.append(frames, offset, frameCount);
    }

    @Override
    public final void endStep(Decision decision, Consumer<Event> events) {
        firstSample = decision.sample - framesSeen;
        decide(decision, events);
        warnOfDefects(events);
    }

    @Override
    public final void prepareStep(int frameCount) {
        scorer.prepare(frameCount);
    }

    @Override
    public final BitSet readChannels() {
        return scorer.quality().readChannels();
    }

    @Override
    public final long refits() {
        return scorer.refits();
    }

    @Override
    public final void close() {
        scorer.close();
    }

    /** Ends the scorer's step for a paradigm that needs no score, and makes the decision invalid if the signal was. */
    protected final void checkSignal(Decision decision) {
        decision.valid &= !Double.isNaN(scorer.endStep(decision.valid));
    }

    /** Each step ends with this. Call it earlier to have these warnings precede others. */
    protected final void warnOfDefects(Consumer<Event> events) {
        scorer.quality().report(warnings);
        warnings.flush(events);
    }

    /** The session's sample at which this paradigm began: above 0 if it came with a change of settings. */
    protected final long firstSample() {
        return firstSample;
    }

    protected final long samples(double seconds) {
        return StepClock.samplesCovering(seconds, rateHz);
    }
}
