package org.cortiloop.server.paradigm.kit;

import java.util.BitSet;
import java.util.function.Consumer;
import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.core.Outage;
import org.cortiloop.server.engine.core.Paradigm;

/**
 * What all paradigms do alike: they feed the signal to a scorer, restart it at a gap, warn of its bad channels, drop a trial
 * at an {@link Outage}, and obey the operator's commands. Every event and every step passes through here, so a
 * rule for all paradigms needs no other place.
 */
public abstract class TrialParadigm<S extends Scorer> implements Paradigm, RunState.Listener {
    private static final long ON_TIME = Long.MAX_VALUE;

    protected final S scorer;
    protected final RunState run = new RunState();
    protected final double rateHz;

    private final DefectWarnings warnings;
    private long framesSeen;
    private long firstSample;
    private long lateSince = ON_TIME;
    private boolean outage;

    /** It owns the scorer from here on. */
    protected TrialParadigm(S scorer, ChannelLayout layout) {
        this.scorer = scorer;
        rateHz = layout.rateHz();
        warnings = new DefectWarnings(layout);
        run.addListener(this);
    }

    /** Has it decide by these rules, before its first frame. Only a paradigm that an earlier release had needs this. */
    public final Paradigm under(Numerics numerics) {
        run.follow(numerics);
        return this;
    }

    /** Whether the run waits for an outage's end and then leads in again. If not it goes on, as another program's cues do. */
    protected boolean waitsOutOutages() {
        return givesCues();
    }

    /** A paradigm whose frames must pass a {@link ShieldedScorer} sends them there, and its restarts too. */
    protected void feed(float[] frames, int offset, int frameCount) {
        scorer.append(frames, offset, frameCount);
    }

    protected void restartScorer() {
        scorer.restart();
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
            restartScorer();
        }
        if (event.is(Event.STALE) || event.is(Event.FRESH)) {
            lateSince = event.is(Event.STALE) ? Math.min(lateSince, sample) : ON_TIME;
        }
        follow(event, sample);
        run.onEvent(event, sample);
        if (Outage.isGap(event, rateHz)) {
            onOutage(sample);
        }
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        framesSeen += frameCount;
        feed(frames, offset, frameCount);
    }

    @Override
    public final void endStep(Decision decision, Consumer<Event> events) {
        firstSample = decision.sample - framesSeen;
        outage = !decision.valid && isOutage(decision.sample);
        decision.valid &= run.trustsAll() || !scorer.isSettling();
        decide(decision, events);
        if (outage) {
            onOutage(decision.sample);
        } else {
            run.recover(decision.sample);
        }
        decision.broken = run.isTrialBroken();
        run.warnOfOverdueCue(events);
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

    /** Whether the step that is being decided lies under an alarm, or in a long stretch of late data. */
    protected final boolean isUnderOutage() {
        return outage;
    }

    protected final long samples(double seconds) {
        return StepClock.samplesCovering(seconds, rateHz);
    }

    /**
     * For a step that came in invalid, and so is late or under an alarm. A run that only records rests on every channel, and
     * one bad lead must not hold it up for good.
     */
    private boolean isOutage(long sample) {
        return lateSince == ON_TIME
                ? !(scorer instanceof DefectScan)
                : run.isInterrupted() || Outage.isLongEnough(sample - lateSince, rateHz);
    }

    private void onOutage(long sample) {
        if (!run.trustsAll()) {
            run.breakTrial();
            if (waitsOutOutages()) {
                run.interrupt(sample);
            }
        }
    }
}
