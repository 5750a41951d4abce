package org.cortiloop.server.engine.core;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.cortiloop.feedback.udp.Decision;

/**
 * What the patient is asked to do and what follows from the signal. One thread at a time calls it. It reads no clock and
 * touches nothing outside itself, and allocates nothing for frames or steps, so a recorded session replays to the bit.
 */
public interface Paradigm extends AutoCloseable {
    double stepMs();

    /** Steps that end before this many frames have come are not sent or recorded. */
    long firstWindowFrames();

    /** Whether the phases are the paradigm's own cues, which a simulated patient should then follow. */
    boolean givesCues();

    /** The names of the further numbers that each decision has, up to {@link Decision#MAX_COLUMNS}. They never change. */
    default List<String> columns() {
        return List.of();
    }

    /** Settings, by dotted key, that cannot change within a session, since its tally outlives a change. */
    default Map<String, Object> fixedSettings() {
        return Map.of();
    }

    /** The channels on which its feedback rests; empty if it singles out none. Trouble on others need not stop it. */
    default BitSet readChannels() {
        return new BitSet();
    }

    /** Comes between the frames before {@code sample} and those from it on. */
    void onEvent(Event event, long sample);

    /** Frames that all belong to one step. */
    void onFrames(float[] frames, int offset, int frameCount);

    /**
     * Ends a step and fills in its decision.
     *
     * @param decision has its number and sample, and is already invalid if its frames came too late or an alarm lasts
     * @param events takes events, such as warnings, that are not yet placed
     */
    void endStep(Decision decision, Consumer<Event> events);

    /** May come after a step's decision has left, to get ahead with a next step of this many frames. It changes no result. */
    default void prepareStep(int frameCount) {}

    /** How many fits of a channel have needed the slower lattice. */
    default long refits() {
        return 0;
    }

    /** Comes before all else if this takes another's place after a change of settings, to keep what must outlive that. */
    default void succeed(Paradigm earlier) {}

    /**
     * Ends its learning, once no further step can come. It may take a second.
     *
     * @param simulated whether the signal was
     */
    default Optional<LearnedModel> conclude(boolean simulated) {
        return Optional.empty();
    }

    /** A fresh tally for this paradigm's decisions. */
    Tally newTally();

    @Override
    void close();
}
