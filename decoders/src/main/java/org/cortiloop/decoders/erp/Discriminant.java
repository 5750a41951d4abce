package org.cortiloop.decoders.erp;

import java.util.Arrays;

/** A weighted sum of features, plus a bias. */
public record Discriminant(double[] weights, double bias) {

    /** Takes its features from {@code first} on. */
    public double score(double[] features, int first) {
        double sum = bias;
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i] * features[first + i];
        }
        return sum;
    }

    /** The one whose score is {@code gain * (score - centre)}. */
    Discriminant rescaled(double centre, double gain) {
        return new Discriminant(
                Arrays.stream(weights).map(weight -> gain * weight).toArray(), gain * (bias - centre));
    }
}
