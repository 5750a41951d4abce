package org.cortiloop.server.training.classifier;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.cortiloop.dsp.statistics.Descriptive;

/**
 * What the same scores reach when the labels are shuffled among whole trials. A trial's steps are far from independent,
 * so an interval that counted steps would be much too narrow.
 *
 * @param auc holds 95% of the shuffles
 * @param p the share of shuffles with at least the true AUC
 */
public record Chance(Interval auc, Interval accuracy, double p) {
    private static final int SHUFFLES = 4999;
    private static final double SIGNIFICANT = 0.05;
    /** A shuffle that ties with the truth but for rounding counts as a tie. */
    private static final double ROUNDING = 1e-12;

    /** From the 2.5th to the 97.5th percentile. */
    public record Interval(double low, double high) {
        static Interval of(double[] values) {
            return new Interval(
                    Math.max(0, Descriptive.quantile(values, 0.025)), Math.min(1, Descriptive.quantile(values, 0.975)));
        }
    }

    /** For a model that saw none of these trials. Always the same for the same scores. */
    public static Chance of(List<TrialScores> all) {
        return shuffled(all, 1);
    }

    /**
     * For a cross-validation. Two trials that happen to be alike each help to score the other, so their luck counts twice,
     * where a shuffle of fixed scores counts it once. The shuffles are therefore given twice their variance.
     */
    static Chance ofFolds(List<TrialScores> heldOut) {
        return shuffled(heldOut, Math.sqrt(2));
    }

    /** Whether the true AUC is more than luck. */
    public boolean exceeded() {
        return p < SIGNIFICANT;
    }

    private static Chance shuffled(List<TrialScores> all, double widening) {
        TrialSums sums = new TrialSums(TrialScores.joined(all));
        int[] labels = sums.labels();
        double trueAuc = sums.aucWith(labels);
        double[] aucs = new double[SHUFFLES];
        double[] accuracies = new double[SHUFFLES];
        SplittableRandom random = new SplittableRandom(1);
        for (int shuffle = 0; shuffle < SHUFFLES; shuffle++) {
            for (int i = labels.length - 1; i > 0; i--) {
                int other = random.nextInt(i + 1);
                int label = labels[other];
                labels[other] = labels[i];
                labels[i] = label;
            }
            aucs[shuffle] = sums.aucWith(labels);
            accuracies[shuffle] = sums.accuracyWith(labels);
        }
        widen(aucs, widening);
        widen(accuracies, widening);
        long asHigh =
                Arrays.stream(aucs).filter(auc -> !(auc < trueAuc - ROUNDING)).count();
        return new Chance(Interval.of(aucs), Interval.of(accuracies), (double) (asHigh + 1) / (SHUFFLES + 1));
    }

    private static void widen(double[] values, double factor) {
        double mean = Descriptive.mean(values);
        Arrays.setAll(values, i -> values[i] + (factor - 1) * (values[i] - mean));
    }
}
