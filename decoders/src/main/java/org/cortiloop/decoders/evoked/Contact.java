package org.cortiloop.decoders.evoked;

import org.cortiloop.decoders.model.Unbounded;

/**
 * A channel that a model reads. A sweep is rejected if its variance lies outside the two limits, in microvolts squared.
 *
 * @param place among the voltage channels of the training recording, from 0, which is where the report draws it
 */
public record Contact(
        String name,
        int place,
        double leastVariance,
        @Unbounded double mostVariance) {
    boolean accepts(double variance) {
        return variance > leastVariance && variance <= mostVariance;
    }
}
