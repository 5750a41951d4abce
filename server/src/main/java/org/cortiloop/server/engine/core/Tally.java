package org.cortiloop.server.engine.core;

import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.feedback.udp.Decision;
import org.jspecify.annotations.Nullable;

/** Sums decisions up into a paradigm's results. It runs behind the loop, so it may allocate. */
public interface Tally {
    /** Takes the next decision; events that it gives rise to are already placed. */
    void add(Decision decision, Consumer<Event> events);

    /** The stream has ended. */
    void finish(Consumer<Event> events);

    /** The results so far, under their keys in the summary; null where there is none yet. */
    Map<String, @Nullable Object> results();

    /** The same, for people. */
    String describe();
}
