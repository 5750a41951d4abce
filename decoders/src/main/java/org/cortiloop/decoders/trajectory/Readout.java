package org.cortiloop.decoders.trajectory;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import org.cortiloop.dsp.statistics.Vectors;

/**
 * The trained part.
 *
 * @param weights for each target, one for each number of the state
 * @param ridge the lambda of {@code (X'X + lambda I) w = X'y}
 * @param bends one for each target, or none for a linear output
 */
public record Readout(double[][] weights, double[] offsets, double ridge, List<Bend> bends) {
    public Readout {
        if (offsets.length != weights.length || !(bends.isEmpty() || bends.size() == weights.length)) {
            throw new IllegalArgumentException("The readout's parts differ in size");
        }
    }

    Readout withBends(List<Bend> others) {
        return new Readout(weights, offsets, ridge, others);
    }

    double of(int target, double[] state) {
        double sum = offsets[target] + Vectors.dot(weights[target], state);
        return bends.isEmpty() ? sum : bends.get(target).of(sum);
    }

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static Readout from(Stored stored) {
        return stored.linear.withBends(stored.bends);
    }

    /** A record's every key must stand in a model's file, and {@code bends} need not. */
    static final class Stored {
        private final Readout linear;

        @JsonProperty
        List<Bend> bends = List.of();

        @JsonCreator
        Stored(
                @JsonProperty("weights") double[][] weights,
                @JsonProperty("offsets") double[] offsets,
                @JsonProperty("ridge") double ridge) {
            linear = new Readout(weights, offsets, ridge, List.of());
        }
    }
}
