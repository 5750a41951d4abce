package org.cortiloop.server.paradigm.kit;

import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Paradigm;

/** For an enum whose constants are a paradigm's {@link Paradigm#columns}, in their order. */
public interface DecisionColumn {
    int ordinal();

    default double in(Decision decision) {
        return decision.columns[ordinal()];
    }

    default void set(Decision decision, double value) {
        decision.columns[ordinal()] = value;
    }
}
