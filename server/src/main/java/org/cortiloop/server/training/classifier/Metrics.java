package org.cortiloop.server.training.classifier;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cortiloop.server.plot.Numerals;
import org.jspecify.annotations.Nullable;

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
        int trials = sums.trials().size();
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
                sums.auc(),
                sums.accuracy(),
                sums.balancedAccuracy(),
                (double) trialsRight / trials,
                loss / sums.stepCount(),
                trials,
                sums.stepCount());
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

    /** For the JSON, with null for NaN. */
    public Map<String, @Nullable Object> numbers() {
        Map<String, @Nullable Object> numbers = new LinkedHashMap<>();
        numbers.put("auc", Numerals.orNull(auc));
        numbers.put("accuracy", Numerals.orNull(accuracy));
        numbers.put("balancedAccuracy", Numerals.orNull(balancedAccuracy));
        numbers.put("trialAccuracy", Numerals.orNull(trialAccuracy));
        numbers.put("loss", Numerals.orNull(loss));
        numbers.put("trials", trials);
        numbers.put("steps", steps);
        return numbers;
    }
}
