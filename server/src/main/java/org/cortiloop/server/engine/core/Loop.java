package org.cortiloop.server.engine.core;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;

/** Cuts a stream into steps for a paradigm, and gives it each event at its sample, however the blocks fall. */
public final class Loop implements AutoCloseable {
    /** Takes what the loop puts out, on the loop's thread. */
    public interface Output {
        void onDecision(Decision decision);

        void onEvent(Event event);
    }

    private record Pending(long sample, long order, Event event) {}

    private final Paradigm paradigm;
    private final Output output;
    private final int frameLength;
    private final StepClock clock;
    private final Decision decision = new Decision();
    private final Consumer<Event> ownEvents = this::emit;
    private final PriorityQueue<Pending> pending =
            new PriorityQueue<>(Comparator.comparingLong(Pending::sample).thenComparingLong(Pending::order));
    private long sample;
    private long step = 1;
    private long eventCount;
    private boolean stale;

    /** The loop owns the paradigm from here on. */
    public Loop(ChannelLayout layout, Paradigm paradigm, Output output) {
        this.paradigm = paradigm;
        this.output = output;
        frameLength = layout.count();
        decision.columnNames = List.copyOf(paradigm.columns());
        clock = new StepClock(paradigm.stepMs(), layout.rateHz());
    }

    /** How many frames have come. */
    public long sample() {
        return sample;
    }

    /** Takes a placed event, at the latest before the frame at which it arrived. */
    public void onEvent(Event event) {
        pending.add(new Pending(Math.max(event.sample(), event.arrived()), eventCount++, event));
    }

    public void onFrames(float[] frames, int offset, int frameCount) {
        long start = sample;
        long end = start + frameCount;
        while (sample < end) {
            long nextEvent = applyDueEvents();
            long stepEnd = clock.endOf(step);
            long pieceEnd = Math.min(end, Math.min(stepEnd, nextEvent));
            paradigm.onFrames(frames, offset + (int) (sample - start) * frameLength, (int) (pieceEnd - sample));
            sample = pieceEnd;
            if (sample == stepEnd) {
                endStep();
                paradigm.prepareStep((int) (clock.endOf(step) - sample));
            }
        }
    }

    @Override
    public void close() {
        paradigm.close();
    }

    /** Returns the sample of the next event. */
    private long applyDueEvents() {
        for (Pending next = pending.peek(); next != null; next = pending.peek()) {
            if (next.sample() > sample) {
                return next.sample();
            }
            Event event = pending.remove().event();
            stale = event.is(Event.STALE) || (stale && !event.is(Event.FRESH));
            paradigm.onEvent(event, sample);
        }
        return Long.MAX_VALUE;
    }

    private void endStep() {
        decision.seq = step++;
        decision.sample = sample;
        decision.valid = !stale;
        decision.pulseMa = 0;
        paradigm.endStep(decision, ownEvents);
        if (sample >= paradigm.firstWindowFrames()) {
            output.onDecision(decision);
        }
    }

    private void emit(Event event) {
        output.onEvent(event.arrivedAt(sample));
    }
}
