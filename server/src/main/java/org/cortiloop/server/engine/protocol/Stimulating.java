package org.cortiloop.server.engine.protocol;

import java.util.OptionalDouble;

/** A paradigm that asks for stimuli. A protocol of any other is refused a {@code stimulation} section. */
public interface Stimulating<S extends Record> extends ParadigmType<S> {
    /**
     * A sentence or two on when stimuli will come, and how many of them by chance.
     *
     * @throws InputException if the stimulation does not suit these settings
     */
    String stimulationOutlook(StimulationSettings stimulation, S settings);

    /**
     * How much signal decides whether a stimulus comes, for a paradigm that a pulse's own effect could lock on. Empty for
     * one that pulses steadily by design.
     */
    default OptionalDouble triggeringWindowMs(S settings) {
        return OptionalDouble.empty();
    }
}
