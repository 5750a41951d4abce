package org.cortiloop.server.classify;

import java.util.List;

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
        TrialSums sums = new TrialSums(all);
        int[] labels = sums.labels();
        double loss = 0;
        int trialsRight = 0;
        for (TrialScores one : sums.trials()) {
            double sign = one.trial().label() == 0 ? 1 : -1;
            trialsRight += (one.mean() > 0) == (sign > 0) ? 1 : 0;
            for (double score : one.scores()) {
                loss += Math.max(0, -sign * score) + StrictMath.log1p(StrictMath.exp(-Math.abs(score)));
            }
        }
        return new Metrics(
                sums.auc(labels),
                sums.accuracy(labels),
                sums.balancedAccuracy(labels),
                (double) trialsRight / labels.length,
                loss / sums.stepCount(),
                labels.length,
                sums.stepCount());
    }
}
