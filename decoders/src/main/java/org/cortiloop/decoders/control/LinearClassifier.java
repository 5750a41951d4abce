package org.cortiloop.decoders.control;

import java.util.List;
import java.util.stream.IntStream;

/** The weighted sum of the features. */
public final class LinearClassifier {
    private final double[] weights;

    public LinearClassifier(ClassifierSettings settings, int featureCount) {
        settings.requireFeatures(featureCount);
        List<Double> given = settings.weights();
        weights = IntStream.range(0, featureCount)
                .mapToDouble(i -> given.get(i % given.size()))
                .toArray();
    }

    public double score(double[] features) {
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i] * features[i];
        }
        return sum;
    }
}
