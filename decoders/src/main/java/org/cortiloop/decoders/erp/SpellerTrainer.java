package org.cortiloop.decoders.erp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.decoders.linear.Examples;
import org.cortiloop.decoders.linear.LinearRule;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Indices;
import org.cortiloop.dsp.statistics.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Fits a speller's classifier. Its scores are scaled into evidence by how well it did on epochs that it had not seen, so
 * a weak classifier is not sure of itself.
 */
public final class SpellerTrainer {
    /** The fewest epochs of either class from which anything is fitted. */
    private static final int LEAST_EPOCHS = 10;

    /** A classifier that showed no skill keeps its ranking of the cells, but never grows sure. */
    private static final double LEAST_GAIN = 1e-3;

    /**
     * A model, and the scores of the epochs under classifiers that had not seen their fold.
     *
     * @param leftOutByChannel by channel, then by epoch
     */
    public record Trained(SpellerModel model, double[] leftOut, double[][] leftOutByChannel) {}

    private record Validated(LinearRule discriminant, double[] leftOut) {}

    private record Classes(double centre, double distance, double variance) {
        static Classes of(double[] scores, boolean[] targets) {
            double[] attended = pick(scores, targets, true);
            double[] others = pick(scores, targets, false);
            double high = Descriptive.mean(attended);
            double low = Descriptive.mean(others);
            double squares = Descriptive.variance(attended) * (attended.length - 1)
                    + Descriptive.variance(others) * (others.length - 1);
            return new Classes((high + low) / 2, high - low, squares / (scores.length - 2));
        }
    }

    private final Epoching epoching;
    private final StepwiseRegression.@Nullable Rules stepwise;
    private final boolean[] targets;
    private final int[] folds;

    /**
     * Throws {@link InputException} if a fold leaves too little to train on.
     *
     * @param stepwise null for shrinkage
     * @param folds for each epoch, the group that is left out with it
     */
    public SpellerTrainer(
            Epoching epoching, StepwiseRegression.@Nullable Rules stepwise, boolean[] targets, int[] folds) {
        this.epoching = epoching;
        this.stepwise = stepwise;
        this.targets = targets;
        this.folds = folds;
        long attended =
                IntStream.range(0, targets.length).filter(i -> targets[i]).count();
        if (Math.min(attended, targets.length - attended) < LEAST_EPOCHS
                || Arrays.stream(folds).distinct().anyMatch(fold -> !hasBothClasses(outside(fold)))) {
            throw new InputException("Only " + attended + " target flashes and " + (targets.length - attended)
                    + " others can be used, and training needs at least " + LEAST_EPOCHS
                    + " of each, spread over the recording; record more copy spelling.");
        }
    }

    /** The most that training holds at once, its rows included. */
    public static long bytesNeeded(long epochs, Epoching epoching, boolean stepwise) {
        long features = epoching.featureCount();
        // Beside the rows stand their columns; or else whitened rows, their residuals, and a covariance with its
        // factor.
        long numbers = stepwise ? 2 * epochs * features : (3 * epochs + 2 * features) * features;
        return (numbers + epochs * epoching.channels().size()) * Double.BYTES;
    }

    /**
     * Clips the rows in place, and trains on them.
     *
     * @param progress runs once for each channel alone, and then as often again for all together
     */
    public Trained train(
            double[][] rows, double clipDeviations, SpellerModel.Provenance provenance, Runnable progress) {
        int bins = epoching.bins();
        Clipping clipping = Clipping.at(clipDeviations, rows, bins);
        Arrays.stream(rows).forEach(clipping::apply);
        List<Validated> alone = new ArrayList<>();
        for (int channel = 0; channel < epoching.channels().size(); channel++) {
            int first = channel * bins;
            alone.add(validated(Arrays.stream(rows)
                    .map(row -> Arrays.copyOfRange(row, first, first + bins))
                    .toArray(double[][]::new)));
            progress.run();
        }
        Validated all = validated(rows);
        alone.forEach(any -> progress.run());
        if (Arrays.stream(all.discriminant().weights()).allMatch(weight -> weight == 0)) {
            throw new InputException(
                    "No feature tells target flashes from the others; check the electrodes, and record more copy spelling.");
        }
        List<LinearRule> byChannel = alone.stream().map(Validated::discriminant).toList();
        return new Trained(
                new SpellerModel(epoching, clipping, all.discriminant(), byChannel, provenance),
                all.leftOut(),
                alone.stream().map(Validated::leftOut).toArray(double[][]::new));
    }

    private Validated validated(double[][] rows) {
        double[] leftOut = new double[rows.length];
        for (int fold : Arrays.stream(folds).distinct().toArray()) {
            LinearRule without = fit(rows, outside(fold));
            IntStream.range(0, rows.length)
                    .filter(i -> folds[i] == fold)
                    .forEach(i -> leftOut[i] = without.score(rows[i], 0));
        }
        // For two normal classes of one variance, this is the logarithm of their likelihood ratio.
        Classes classes = Classes.of(leftOut, targets);
        double gain =
                classes.variance() > 0 ? Math.max(LEAST_GAIN, classes.distance() / classes.variance()) : LEAST_GAIN;
        return new Validated(
                fit(rows, IntStream.range(0, rows.length).toArray()).rescaled(classes.centre(), gain),
                Arrays.stream(leftOut)
                        .map(score -> gain * (score - classes.centre()))
                        .toArray());
    }

    /** Scores have variance 1 within a class and 0 midway between the two, so those of different folds compare. */
    private LinearRule fit(double[][] allRows, int[] chosen) {
        double[][] rows = Indices.pick(allRows, chosen);
        boolean[] labels = new boolean[chosen.length];
        IntStream.range(0, chosen.length).forEach(i -> labels[i] = targets[chosen[i]]);
        Examples epochs = new Examples(
                rows, chosen, Arrays.stream(chosen).map(i -> targets[i] ? 0 : 1).toArray());
        LinearRule raw = stepwise == null
                ? new LinearRule(WhitenedLda.fit(epochs, epoching.bins()), 0)
                : StepwiseRegression.fit(rows, Vectors.of(labels.length, i -> labels[i] ? 1 : -1), stepwise);
        Classes classes = Classes.of(
                Arrays.stream(rows).mapToDouble(row -> raw.score(row, 0)).toArray(), labels);
        return raw.rescaled(classes.centre(), classes.variance() > 0 ? 1 / Math.sqrt(classes.variance()) : 1);
    }

    private int[] outside(int fold) {
        return Indices.where(folds.length, i -> folds[i] != fold);
    }

    private boolean hasBothClasses(int[] chosen) {
        long attended = Arrays.stream(chosen).filter(i -> targets[i]).count();
        return Math.min(attended, chosen.length - attended) >= 2;
    }

    private static double[] pick(double[] scores, boolean[] targets, boolean wanted) {
        return Indices.pick(scores, Indices.where(scores.length, i -> targets[i] == wanted));
    }
}
