package org.cortiloop.decoders.trajectory;

/** What a linear readout sees of the inputs' past. It starts at rest, and allocates nothing. */
interface Memory {
    /** Takes the next inputs and returns the state, which is lent until the next call. */
    double[] push(double[] inputs);
}
