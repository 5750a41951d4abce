package org.cortiloop.decoders.eegnet;

import static org.cortiloop.decoders.eegnet.NetworkShape.CLASSES;
import static org.cortiloop.decoders.eegnet.NetworkShape.MAPS;

import java.util.List;

/** Kingma and Ba's optimiser with Keras's constants, followed by EEGNet's limits on the weights' norms. */
final class Adam {
    private static final double MEAN_DECAY = 0.9;
    private static final double SQUARE_DECAY = 0.999;
    private static final double EPSILON = 1e-7;
    private static final double SPATIAL_NORM = 1;
    private static final double DENSE_NORM = 0.25;

    private final Weights weights;
    private final List<float[]> values;
    private final List<float[]> gradients;
    private final double[] means;
    private final double[] squares;
    private double meanBias = 1;
    private double squareBias = 1;

    Adam(Weights weights, Weights gradient) {
        this.weights = weights;
        values = weights.trainable();
        gradients = gradient.trainable();
        means = new double[weights.parameters()];
        squares = new double[means.length];
    }

    void step(double rate) {
        meanBias *= MEAN_DECAY;
        squareBias *= SQUARE_DECAY;
        double stride = rate / (1 - meanBias);
        double unbiasing = 1 / (1 - squareBias);
        int at = 0;
        for (int part = 0; part < values.size(); part++) {
            float[] value = values.get(part);
            float[] gradient = gradients.get(part);
            for (int i = 0; i < value.length; i++, at++) {
                means[at] = MEAN_DECAY * means[at] + (1 - MEAN_DECAY) * gradient[i];
                squares[at] = SQUARE_DECAY * squares[at] + (1 - SQUARE_DECAY) * gradient[i] * gradient[i];
                value[i] -= (float) (stride * means[at] / (Math.sqrt(squares[at] * unbiasing) + EPSILON));
            }
        }
        for (int map = 0; map < MAPS; map++) {
            limit(weights.spatial(), map, MAPS, weights.shape().channels(), SPATIAL_NORM);
        }
        int features = weights.shape().features();
        for (int label = 0; label < CLASSES; label++) {
            limit(weights.dense(), label * features, 1, features, DENSE_NORM);
        }
    }

    private static void limit(float[] layer, int first, int apart, int count, double most) {
        double square = 0;
        for (int i = 0; i < count; i++) {
            square += (double) layer[first + i * apart] * layer[first + i * apart];
        }
        if (square > most * most) {
            float shrink = (float) (most / Math.sqrt(square));
            for (int i = 0; i < count; i++) {
                layer[first + i * apart] *= shrink;
            }
        }
    }
}
