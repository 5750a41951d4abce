package org.cortiloop.decoders.trajectory;

import org.cortiloop.dsp.statistics.Vectors;

/**
 * The trained, linear part.
 *
 * @param weights for each target, one for each number of the state
 * @param ridge the lambda of {@code (X'X + lambda I) w = X'y}
 */
public record Readout(double[][] weights, double[] offsets, double ridge) {
    double of(int target, double[] state) {
        return offsets[target] + Vectors.dot(weights[target], state);
    }
}
