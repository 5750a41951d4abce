package org.cortiloop.server.paradigm.kit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Numerics;
import org.jspecify.annotations.Nullable;

/** The one machine that starts, stops, pauses and resumes runs, and numbers them and their trials. */
public final class RunState {
    /** What a task does when its run changes. Commands that change nothing, such as a second pause, do not reach it. */
    public interface Listener {
        /** A run has started, and {@link #leadIn} follows. */
        default void beginRun(long sample) {}

        /** Trials may begin, after a start, a pause or an outage. */
        default void leadIn(long sample) {}

        /** The run was paused, stopped or interrupted: a trial in progress ends here, and no other begins. */
        default void breakOff(long sample) {}
    }

    private final List<Listener> listeners = new ArrayList<>();
    private boolean running;
    private boolean paused;
    private int runs;
    private int trial;
    private boolean interrupted;
    private int brokenTrial = -1;
    private Numerics numerics = Numerics.CURRENT;
    private @Nullable String overdue;

    public void addListener(Listener listener) {
        listeners.add(listener);
    }

    /** Obeys an operator's command, and passes over any other event. */
    public void onEvent(Event event, long sample) {
        if (event.is(Event.START) && !running) {
            running = true;
            runs++;
            listeners.forEach(listener -> listener.beginRun(sample));
            leadIn(sample);
        } else if (event.is(Event.STOP) && running) {
            running = false;
            breakOff(sample);
        } else if (event.is(Event.PAUSE) && running && !paused) {
            breakOff(sample);
        } else if (event.is(Event.RESUME) && running && paused) {
            leadIn(sample);
        }
    }

    /** The task has run out of trials. No listener is told. */
    public void finish() {
        running = false;
    }

    public void beginTrial() {
        trial++;
    }

    /** Whether a run is going, and neither paused nor interrupted. */
    public boolean isActive() {
        return running && !paused && !interrupted;
    }

    /** As {@link Decision#run}. */
    public int number() {
        return running ? runs : 0;
    }

    /** As {@link Decision#trial}. */
    public int trial() {
        return trial;
    }

    /** Fills in a decision's phase, run and trial. */
    public void label(Decision decision, String phase) {
        decision.phase = phase;
        decision.run = number();
        decision.trial = trial;
    }

    /** Whether the run is one of release 1, which let a cue last for ever and a trial go through any outage. */
    public boolean trustsAll() {
        return numerics == Numerics.V1;
    }

    /** A phase from markers has outlasted the setting of this key. The step's end tells the operator. */
    public void reportOverdue(String phase, double longestS, String key) {
        overdue = "The " + phase + " has lasted " + Words.number(longestS)
                + " s, and no marker has ended it. Feedback is off until the next cue; check the cue program, or raise "
                + key + ".";
    }

    /** The latest trial is not to be scored. */
    public void breakTrial() {
        brokenTrial = trial;
    }

    void follow(Numerics rules) {
        numerics = rules;
    }

    boolean isTrialBroken() {
        return brokenTrial == trial;
    }

    /** Whether the listeners are breaking off for an outage, and not for the operator. */
    boolean isInterrupted() {
        return interrupted;
    }

    /** Holds the run as a pause does, until {@link #recover}. The operator may pause, stop and start meanwhile. */
    void interrupt(long sample) {
        boolean active = isActive();
        interrupted = true;
        if (active) {
            listeners.forEach(listener -> listener.breakOff(sample));
        }
    }

    void recover(long sample) {
        if (interrupted) {
            interrupted = false;
            if (isActive()) {
                leadIn(sample);
            }
        }
    }

    void warnOfOverdueCue(Consumer<Event> events) {
        if (overdue != null) {
            events.accept(Event.now(
                    Event.WARNING, Event.Origin.LOOP, Map.of("message", overdue, "cause", Event.CUE_OVERDUE)));
            overdue = null;
        }
    }

    private void leadIn(long sample) {
        paused = false;
        if (!interrupted) {
            listeners.forEach(listener -> listener.leadIn(sample));
        }
    }

    private void breakOff(long sample) {
        paused = true;
        listeners.forEach(listener -> listener.breakOff(sample));
    }
}
