package org.cortiloop.server.paradigm.kit.pulses;

import java.util.function.Consumer;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;

/** Chooses the amplitude of each pulse of a {@link PulsedRun}, under the rules of a {@link Paradigm}. */
public interface Dosing {
    /** The run counts from 1. */
    void beginRun(int run);

    /** The amplitude of the next pulse, or 0 if the run has no more. */
    double nextMa();

    /** The pulse that was asked for has been given. */
    void onGiven(long sample);

    /** Whether {@link #nextMa} may yet change with the last pulse's response. */
    default boolean isListening() {
        return false;
    }

    default void onEvent(Event event, long sample) {}

    default void onFrames(float[] frames, int offset, int frameCount) {}

    /** May set the decision's score, and tell of trouble. */
    default void endStep(Decision decision, Consumer<Event> events) {}
}
