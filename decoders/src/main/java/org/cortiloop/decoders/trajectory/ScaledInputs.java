package org.cortiloop.decoders.trajectory;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Indices;
import org.cortiloop.dsp.statistics.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The training inputs under one {@link Scaling}, and how much each has to say about the targets.
 *
 * <p>An input's relevance is the length of its standardised coefficients, over all targets, in a ridge regression on
 * the smoothed inputs. It depends on the targets, so it is worked out anew without each block that is left out.
 */
final class ScaledInputs {
    private static final double SMOOTHING_MS = 200;
    private static final double RELATIVE_RIDGE = 0.3;

    final Scaling scaling;
    /** By bin, unless they are forgotten. */
    private double[][] scores = new double[0][];

    private final TrainingBins training;
    private @Nullable DesignMatrix smoothed;
    private final double[] deviations;
    private final Map<Integer, double[]> relevances = new ConcurrentHashMap<>();

    ScaledInputs(TrainingBins training, Scaling scaling) {
        this.training = training;
        this.scaling = scaling;

        deviations = Vectors.of(scaling.inputs().size(), i -> deviation(scores(), i));
    }

    /** By bin. */
    synchronized double[][] scores() {
        if (scores.length == 0) {
            Scaler scaler = new Scaler(scaling);
            scores = Arrays.stream(training.features)
                    .map(bin -> scaler.scores(bin).clone())
                    .toArray(double[][]::new);
        }
        return scores;
    }

    /** The scores take as much memory as the features, and are soon worked out again. */
    synchronized void forgetScores() {
        scores = new double[0][];
    }

    /** The gains are such that the weighted inputs have a mean variance of about 1. */
    Weighting weighting(double power, int maxInputs, int leftOut) {
        if (power == 0) {
            return alike();
        }
        double[] relevance = relevances.computeIfAbsent(leftOut, this::relevanceWithout);
        int[] kept = Indices.descending(relevance.length, i -> relevance[i])
                .limit(maxInputs)
                .sorted()
                .toArray();
        double[] gains = Arrays.stream(kept)
                .mapToDouble(i -> StrictMath.pow(relevance[i], power))
                .toArray();
        double size = Math.sqrt(Vectors.dot(gains, gains) / gains.length);
        Arrays.setAll(gains, k -> gains[k] > 0 && deviations[kept[k]] > 0 ? gains[k] / size / deviations[kept[k]] : 0);
        return new Weighting(kept, gains);
    }

    private Weighting alike() {
        double[] ones = new double[scaling.inputs().size()];
        Arrays.fill(ones, 1);
        return new Weighting(IntStream.range(0, ones.length).toArray(), ones);
    }

    private synchronized DesignMatrix smoothed() {
        if (smoothed == null) {
            int count = deviations.length;
            double share = Math.min(1, training.binning.binMs() / SMOOTHING_MS);
            smoothed = new DesignMatrix(
                    training,
                    count,
                    rows -> training.play(scores(), alike(), () -> new Smoother(new double[count], share), rows),
                    block -> false);
        }
        return smoothed;
    }

    private double[] relevanceWithout(int leftOut) {
        Moments moments = smoothed().without(leftOut);
        double[] ridges = Vectors.of(deviations.length, i -> RELATIVE_RIDGE * moments.squares(i));
        double[][] weights = moments.solve(ridges, 0).weights();
        double[] relevance = new double[ridges.length];
        for (int target = 0; target < weights.length; target++) {
            double spread = deviation(training.targets, target);
            for (int i = 0; i < relevance.length && spread > 0; i++) {
                double standardised = weights[target][i] / spread;
                relevance[i] += standardised * standardised * moments.squares(i);
            }
        }
        return Arrays.stream(relevance).map(Math::sqrt).toArray();
    }

    private static double deviation(double[][] rows, int column) {
        return Math.sqrt(Descriptive.variance(Vectors.column(rows, column)));
    }

    private record Smoother(double[] state, double share) implements Memory {
        @Override
        public double[] push(double[] inputs) {
            for (int i = 0; i < state.length; i++) {
                state[i] += share * (inputs[i] - state[i]);
            }
            return state;
        }
    }
}
