package org.cortiloop.decoders.linear;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cortiloop.dsp.statistics.Folds;
import org.cortiloop.dsp.statistics.Indices;

/** Keeps the features of highest r². How many, and which learner, is found by validation on whole trials. */
public final class FeatureSearch {
    private static final int FOLDS = 4;
    private static final int FEWEST = 4, MOST = 128;

    private FeatureSearch() {}

    /**
     * A rule on all features, in which those left out have the weight 0. Each class needs two trials.
     *
     * @param learners the candidates; of two that do equally well, the earlier is taken
     * @param count how many features to keep; 0 finds that
     */
    public static LinearRule fit(Examples examples, List<Function<Examples, LinearRule>> learners, int count) {
        int all = examples.featureCount();
        int[] counts = count > 0
                ? new int[] {Math.min(count, all)}
                : IntStream.iterate(FEWEST, some -> some <= MOST, some -> 2 * some)
                        .map(some -> Math.min(some, all))
                        .distinct()
                        .toArray();
        double[] merits = new double[counts.length * learners.size()];
        int[][] trials = {examples.trialsOf(0), examples.trialsOf(1)};
        int folds = merits.length == 1 ? 0 : Math.min(FOLDS, Math.min(trials[0].length, trials[1].length));
        for (int fold = 0; fold < folds; fold++) {
            BitSet held = new BitSet();
            for (int[] own : trials) {
                Folds cut = Folds.roundedDown(own.length, folds);
                Arrays.stream(own, cut.startOf(fold), cut.startOf(fold + 1)).forEach(held::set);
            }
            Examples training = examples.ofTrials(trial -> !held.get(trial));
            Examples test = examples.ofTrials(held::get);
            int[] ranking = ranking(training);
            for (int i = 0; i < merits.length; i++) {
                merits[i] += separation(
                        fit(training, ranking, counts[i / learners.size()], learners.get(i % learners.size())), test);
            }
        }
        int best = 0;
        for (int i = 1; i < merits.length; i++) {
            best = merits[i] > merits[best] ? i : best;
        }
        return fit(examples, ranking(examples), counts[best / learners.size()], learners.get(best % learners.size()));
    }

    private static LinearRule fit(Examples examples, int[] ranking, int count, Function<Examples, LinearRule> learner) {
        int[] kept = Arrays.copyOf(ranking, count);
        LinearRule rule = learner.apply(examples.ofFeatures(kept));
        double[] weights = new double[ranking.length];
        for (int i = 0; i < count; i++) {
            weights[kept[i]] = rule.weights()[i];
        }
        return new LinearRule(weights, rule.bias());
    }

    private static int[] ranking(Examples examples) {
        double[] r2 = examples.signedR2();
        return Indices.descending(r2.length, i -> Math.abs(r2[i])).toArray();
    }

    /** The scores' correlation with the label. Unlike the accuracy, it still ranks rules that make no mistake. */
    private static double separation(LinearRule rule, Examples test) {
        double r2 = test.signedR2(
                Arrays.stream(test.rows()).mapToDouble(rule::score).toArray());
        return Math.signum(r2) * Math.sqrt(Math.abs(r2));
    }
}
