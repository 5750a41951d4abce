package org.cortiloop.server.engine.protocol;

/** A paradigm that asks for stimuli. A protocol of any other is refused a {@code stimulation} section. */
public interface Stimulating<S extends Record> extends ParadigmType<S> {
    /**
     * A sentence or two on when stimuli will come, and how many of them by chance.
     *
     * @throws InputException if the stimulation does not suit these settings
     */
    String stimulationOutlook(StimulationSettings stimulation, S settings);
}
