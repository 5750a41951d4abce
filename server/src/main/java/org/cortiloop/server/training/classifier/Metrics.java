package org.cortiloop.server.training.classifier;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cortiloop.dsp.statistics.RankSum;

/**
 * How well scores tell the classes apart. A figure that needs a class with no valid step is NaN.
 *
 * @param auc the chance that a step of class 0 scores above a step of class 1
 * @param accuracy the share of steps whose score has the right sign
 * @param balancedAccuracy the mean of that share in either class
 * @param trialAccuracy the share of trials whose mean score has the right sign
 * @param loss the mean cross-entropy of a step in nats; guessing gives 0.693
 * @param trials those with a valid step
 */
public record Metrics(
        double auc,
        double accuracy,
        double balancedAccuracy,
        double trialAccuracy,
        double loss,
        int trials,
        int steps) {
    public static Metrics of(List<TrialScores> all) {
        int trials = 0;
        int trialsRight = 0;
        double loss = 0;
        double[] right = new double[2];
        for (TrialScores one : all) {
            int label = one.trial().label();
            double sign = label == 0 ? 1 : -1;
            if (one.scores().length > 0) {
                trials++;
                trialsRight += (one.mean() > 0) == (label == 0) ? 1 : 0;
            }
            for (double score : one.scores()) {
                right[label] += (score > 0) == (label == 0) ? 1 : 0;
                loss += Math.max(0, -sign * score) + StrictMath.log1p(StrictMath.exp(-Math.abs(score)));
            }
        }
        double[] first = TrialScores.ofClass(all, 0);
        double[] second = TrialScores.ofClass(all, 1);
        int steps = first.length + second.length;
        return new Metrics(
                RankSum.auc(first, second),
                (right[0] + right[1]) / steps,
                (right[0] / first.length + right[1] / second.length) / 2,
                (double) trialsRight / trials,
                loss / steps,
                trials,
                steps);
    }

    /** For each {@link Trial#group}, by name. */
    public static Map<String, Metrics> ofGroups(List<TrialScores> all) {
        return all.stream()
                .filter(one -> !one.trial().group().isEmpty())
                .collect(Collectors.groupingBy(
                        one -> one.trial().group(),
                        TreeMap::new,
                        Collectors.collectingAndThen(Collectors.toList(), Metrics::of)));
    }
}
