package org.cortiloop.decoders.linear;

import java.util.Arrays;
import org.cortiloop.dsp.statistics.Vectors;

/** A weighted sum of features plus a bias, positive for class 0. */
public record LinearRule(double[] weights, double bias) {
    /** Allocates nothing. */
    public double score(double[] features) {
        return Vectors.dot(weights, features) + bias;
    }

    /** Takes its features from {@code first} on. It adds the bias first, which the bits of stored sessions depend on. */
    public double score(double[] features, int first) {
        double sum = bias;
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i] * features[first + i];
        }
        return sum;
    }

    /** The one whose score is {@code gain * (score - centre)}. */
    public LinearRule rescaled(double centre, double gain) {
        return new LinearRule(weights, bias - centre).times(gain);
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
