package org.cortiloop.server.paradigm.kit;

import java.util.ArrayList;
import java.util.List;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;

/** The one machine that starts, stops, pauses and resumes runs, and numbers them and their trials. */
public final class RunState {
    /** What a task does when its run changes. Commands that change nothing, such as a second pause, do not reach it. */
    public interface Listener {
        /** A run has started, and {@link #leadIn} follows. */
        default void beginRun(long sample) {}

        /** Trials may begin, after a start or a pause. */
        default void leadIn(long sample) {}

        /** The run was paused or stopped: a trial in progress ends here, and no other begins. */
        default void breakOff(long sample) {}
    }

    private final List<Listener> listeners = new ArrayList<>();
    private boolean running;
    private boolean paused;
    private int runs;
    private int trial;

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
        } else if (event.is(Event.PAUSE) && isActive()) {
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

    /** Whether a run is going, and not paused. */
    public boolean isActive() {
        return running && !paused;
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

    private void leadIn(long sample) {
        paused = false;
        listeners.forEach(listener -> listener.leadIn(sample));
    }

    private void breakOff(long sample) {
        paused = true;
        listeners.forEach(listener -> listener.breakOff(sample));
    }
}
