package org.cortiloop.server.classify;

import java.util.Arrays;
import java.util.List;
import org.hipparchus.stat.ranking.NaturalRanking;

/** What each trial adds to the AUC and the accuracy, so that either follows quickly for any labels. */
final class TrialSums {
    private final List<TrialScores> trials;
    private final double[] rankSums;
    private final long[] positives;
    private final int stepCount;

    TrialSums(List<TrialScores> all) {
        trials = all.stream().filter(one -> one.scores().length > 0).toList();
        double[] scores = trials.stream()
                .flatMapToDouble(one -> Arrays.stream(one.scores()))
                .toArray();
        double[] ranks = scores.length == 0 ? scores : new NaturalRanking().rank(scores);
        stepCount = scores.length;
        rankSums = new double[trials.size()];
        positives = new long[trials.size()];
        for (int trial = 0, step = 0; trial < rankSums.length; trial++) {
            for (double score : trials.get(trial).scores()) {
                rankSums[trial] += ranks[step++];
                positives[trial] += score > 0 ? 1 : 0;
            }
        }
    }

    /** Those with a valid step. */
    List<TrialScores> trials() {
        return trials;
    }

    int[] labels() {
        return trials.stream().mapToInt(one -> one.trial().label()).toArray();
    }

    int stepCount() {
        return stepCount;
    }

    double auc(int[] labels) {
        double first = steps(labels, 0);
        double rankSum = 0;
        for (int trial = 0; trial < labels.length; trial++) {
            rankSum += labels[trial] == 0 ? rankSums[trial] : 0;
        }
        return (rankSum - first * (first + 1) / 2) / (first * (stepCount - first));
    }

    double accuracy(int[] labels) {
        return (right(labels, 0) + right(labels, 1)) / stepCount;
    }

    double balancedAccuracy(int[] labels) {
        return (right(labels, 0) / steps(labels, 0) + right(labels, 1) / steps(labels, 1)) / 2;
    }

    private double steps(int[] labels, int label) {
        double steps = 0;
        for (int trial = 0; trial < labels.length; trial++) {
            steps += labels[trial] == label ? trials.get(trial).scores().length : 0;
        }
        return steps;
    }

    private double right(int[] labels, int label) {
        double positive = 0;
        for (int trial = 0; trial < labels.length; trial++) {
            positive += labels[trial] == label ? (double) positives[trial] : 0;
        }
        return label == 0 ? positive : steps(labels, 1) - positive;
    }
}
