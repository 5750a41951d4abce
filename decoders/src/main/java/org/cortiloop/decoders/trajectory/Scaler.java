package org.cortiloop.decoders.trajectory;

import java.util.Arrays;

/** Applies a {@link Scaling}, allocating nothing. A feature that is NaN scores 0, and stays out of its group's mean. */
final class Scaler {
    private final Scaling.Input[] inputs;
    private final double limit;
    private final double[] scores;
    private final double[] groupSums;
    private final int[] groupCounts;

    Scaler(Scaling scaling) {
        inputs = scaling.inputs().toArray(Scaling.Input[]::new);
        limit = scaling.clip() > 0 ? scaling.clip() : Double.POSITIVE_INFINITY;
        scores = new double[inputs.length];
        groupSums = new double[scaling.groups()];
        groupCounts = new int[scaling.groups()];
    }

    /** The result is lent until the next call. */
    double[] scores(double[] features) {
        Arrays.fill(groupSums, 0);
        Arrays.fill(groupCounts, 0);
        for (int i = 0; i < inputs.length; i++) {
            Scaling.Input input = inputs[i];
            double value = features[input.feature()];
            scores[i] = 0;
            if (input.deviation() > 0 && !Double.isNaN(value)) {
                scores[i] = Math.max(-limit, Math.min(limit, input.score(value)));
                if (input.group() >= 0) {
                    groupSums[input.group()] += scores[i];
                    groupCounts[input.group()]++;
                }
            }
        }
        for (int i = 0; i < inputs.length; i++) {
            int group = inputs[i].group();
            if (group >= 0 && !Double.isNaN(features[inputs[i].feature()])) {
                scores[i] -= groupSums[group] / groupCounts[group];
            }
        }
        return scores;
    }
}
