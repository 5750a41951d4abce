package org.cortiloop.decoders.linear;

import java.util.Arrays;
import org.cortiloop.dsp.statistics.Vectors;

/** A weighted sum of features plus a bias, positive for class 0. */
@SuppressWarnings("ArrayRecordComponent")
public record LinearRule(double[] weights, double bias) {
    /** Allocates nothing. */
    public double score(double[] features) {
        return Vectors.dot(weights, features) + bias;
    }

    public LinearRule times(double factor) {
        return new LinearRule(
                Arrays.stream(weights).map(weight -> factor * weight).toArray(), factor * bias);
    }

    /** Scaled so that the classes' mean scores lie 2 apart, which makes the rules of different folds comparable. */
    public LinearRule normalisedOn(Examples examples) {
        double distance = score(examples.mean(0)) - score(examples.mean(1));
        return distance > 0 ? times(2 / distance) : this;
    }
}
