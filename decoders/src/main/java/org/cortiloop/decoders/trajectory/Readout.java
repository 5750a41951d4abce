package org.cortiloop.decoders.trajectory;

import java.util.List;
import org.cortiloop.dsp.statistics.Vectors;

/**
 * The trained part.
 *
 * @param weights for each target, one for each number of the state
 * @param ridge the lambda of {@code (X'X + lambda I) w = X'y}
 * @param bends one for each target, or none for a linear output
 */
public record Readout(double[][] weights, double[] offsets, double ridge, List<OutputCurve> bends) {
    public Readout {
        if (offsets.length != weights.length || !(bends.isEmpty() || bends.size() == weights.length)) {
            throw new IllegalArgumentException("The readout's parts differ in size");
        }
    }

    Readout withBends(List<OutputCurve> others) {
        return new Readout(weights, offsets, ridge, others);
    }

    double of(int target, double[] state) {
        double sum = offsets[target] + Vectors.dot(weights[target], state);
        return bends.isEmpty() ? sum : bends.get(target).of(sum);
    }
}
