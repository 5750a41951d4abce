package org.cortiloop.server.paradigm.hold;

import org.cortiloop.decoders.evoked.Preprocessing;

/** Measures a response by the current that would have evoked it when the target was set. It allocates nothing. */
interface ResponseGauge {
    Preprocessing preprocessing();

    /** In milliamperes, or NaN if the sweep cannot be trusted. */
    double measure(float[] epoch);

    /** A run begins. */
    default void reset() {}
}
