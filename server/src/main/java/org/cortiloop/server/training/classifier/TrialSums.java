package org.cortiloop.server.training.classifier;

import java.util.Arrays;
import java.util.List;
import org.hipparchus.stat.ranking.NaturalRanking;

/** What each trial adds to the AUC and the accuracy, so that either follows quickly for any shuffle of the labels. */
final class TrialSums {
    private final List<TrialScores> trials;
    private final double[] rankSums;
    private final double[] positives;
    private final int stepCount;
    private final int[] labels;
    private final double[] classSteps = new double[2];
    /** Of each step in a trial: one over the mean length of its class's trials. */
    private final double[] weights;

    TrialSums(List<TrialScores> all) {
        trials = all.stream().filter(one -> one.scores().length > 0).toList();
        double[] scores = trials.stream()
                .flatMapToDouble(one -> Arrays.stream(one.scores()))
                .toArray();
        double[] ranks = scores.length == 0 ? scores : new NaturalRanking().rank(scores);
        stepCount = scores.length;
        rankSums = new double[trials.size()];
        positives = new double[trials.size()];
        for (int trial = 0, step = 0; trial < rankSums.length; trial++) {
            for (double score : trials.get(trial).scores()) {
                rankSums[trial] += ranks[step++];
                positives[trial] += score > 0 ? 1 : 0;
            }
        }
        labels = trials.stream().mapToInt(one -> one.trial().label()).toArray();
        int[] classTrials = new int[2];
        for (TrialScores one : trials) {
            classSteps[one.trial().label()] += one.scores().length;
            classTrials[one.trial().label()]++;
        }
        weights = Arrays.stream(labels)
                .mapToDouble(label -> classTrials[label] / classSteps[label])
                .toArray();
    }

    int[] labels() {
        return labels.clone();
    }

    /** For the true labels, this is {@link Metrics#auc}. */
    double aucWith(int[] shuffled) {
        return 0.5 + (stepMean(rankSums, shuffled, 0) - stepMean(rankSums, shuffled, 1)) / stepCount;
    }

    /** Each class keeps its true share of the steps, or always naming the commoner one would seem to beat chance. */
    double accuracyWith(int[] shuffled) {
        return (classSteps[0] * stepMean(positives, shuffled, 0)
                        + classSteps[1] * (1 - stepMean(positives, shuffled, 1)))
                / stepCount;
    }

    /** Where one class has short trials, the long ones would otherwise drown their greater scatter in every shuffle. */
    private double stepMean(double[] sums, int[] shuffled, int label) {
        double sum = 0;
        double steps = 0;
        for (int trial = 0; trial < shuffled.length; trial++) {
            if (shuffled[trial] == label) {
                sum += weights[trial] * sums[trial];
                steps += weights[trial] * trials.get(trial).scores().length;
            }
        }
        return sum / steps;
    }
}
