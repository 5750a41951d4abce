package org.cortiloop.server.training.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.cortiloop.decoders.linear.Examples;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.training.classifier.Dataset;
import org.cortiloop.server.training.classifier.TrialScores;

/** Picks the windows to train on as a data set plays. Neighbouring windows are nearly alike, so it takes only some. */
final class Windows implements Dataset.Listener {
    private static final double LEAST_SPACING_S = 0.12;

    private final Dataset data;
    private final Supplier<List<double[]>> features;
    private final int stride;
    private final int[] seen;
    private final int[] invalid;
    private final List<List<double[]>> rows = new ArrayList<>();
    private final List<Integer> trials = new ArrayList<>();
    private final List<Long> samples = new ArrayList<>();

    /**
     * Keeps about {@code most} windows at the most.
     *
     * @param features gives one or more descriptions of the step that has just ended, which are copied
     */
    Windows(Dataset data, double stepMs, int most, Supplier<List<double[]>> features) {
        this.data = data;
        this.features = features;
        double seconds = data.trials().stream()
                .mapToDouble(trial -> (double) (trial.end() - trial.cue()) / data.rateHzOf(trial)
                        - data.labelling().fromS())
                .sum();
        stride = (int) Math.ceil(Math.max(LEAST_SPACING_S, seconds / most) * 1000 / stepMs - 1e-9);
        seen = new int[data.trials().size()];
        invalid = new int[seen.length];
    }

    @Override
    public void onStep(int trial, long sample, double score, boolean inside) {
        invalid[trial] += inside && Double.isNaN(score) ? 1 : 0;
        if (inside && !Double.isNaN(score) && seen[trial]++ % stride == 0) {
            List<double[]> found = features.get().stream().map(double[]::clone).toList();
            if (found.stream().flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
                rows.add(found);
                trials.add(trial);
                samples.add(sample);
            }
        }
    }

    /** The windows under one of the descriptions. Throws {@link InputException} if a class has too few trials with any. */
    Examples examples(int description) {
        requireEnough();
        return new Examples(
                rows.stream().map(row -> row.get(description)).toArray(double[][]::new),
                trials.stream().mapToInt(Integer::intValue).toArray(),
                trials.stream()
                        .mapToInt(trial -> data.trials().get(trial).label())
                        .toArray());
    }

    /** Counts each trial's invalid steps, thinned as the valid ones are. */
    void addInvalidTo(List<TrialScores.Builder> scores) {
        for (int trial = 0; trial < invalid.length; trial++) {
            for (int step = 0; step < invalid[trial]; step += stride) {
                scores.get(trial).add(0, Double.NaN);
            }
        }
    }

    long sample(int window) {
        return samples.get(window);
    }

    /** The trials that have a window, in order. */
    int[] usableTrials() {
        return trials.stream().mapToInt(Integer::intValue).distinct().toArray();
    }

    void requireEnough() {
        Dataset usable = data.withPlaces(usableTrials());
        for (int label = 0; label < 2; label++) {
            long count = usable.count(label);
            if (count < LinearValidation.LEAST_TRIALS) {
                throw new InputException(
                        "Only " + count + " trials of '" + data.labelling().name(label)
                                + "' hold a whole window of sound signal, and " + LinearValidation.LEAST_TRIALS
                                + " are needed; shorten --window-ms, or leave flat and saturated channels out with --channels."
                                + data.defectsOr(""));
            }
        }
    }
}
