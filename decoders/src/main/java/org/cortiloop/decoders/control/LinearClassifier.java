package org.cortiloop.decoders.control;

import java.util.List;
import org.cortiloop.dsp.statistics.Vectors;

/** The weighted sum of the features. */
public final class LinearClassifier {
    private final double[] weights;

    public LinearClassifier(ClassifierSettings settings, int featureCount) {
        settings.requireFeatures(featureCount);
        List<Double> given = settings.weights();
        weights = Vectors.of(featureCount, i -> given.get(i % given.size()));
    }

    public double score(double[] features) {
        return Vectors.dot(weights, features);
    }
}
