package org.cortiloop.server.analysis.progress;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.server.plot.Numerals;
import org.jspecify.annotations.Nullable;

/**
 * The measures of some trials. Each is null where no trial gives it.
 *
 * @param scoredTrials those that were scored and not rejected
 * @param restIntent the share of the rest time in which the video would have run
 * @param settledRestIntent the same without each rest's first second, in which the movement still lingers
 * @param cueToFeedbackS the median over trials with video
 */
public record Measures(
        int scoredTrials,
        @Nullable Double twv,
        @Nullable Double vpt,
        @Nullable Double cvmS,
        @Nullable Double restIntent,
        @Nullable Double settledRestIntent,
        @Nullable Double cueToFeedbackS) {

    static Measures of(List<TrialResult> all) {
        List<TrialResult> trials = all.stream().filter(TrialResult::counts).toList();
        return new Measures(
                trials.size(),
                Numerals.orNull(Descriptive.mean(values(trials, trial -> trial.videoShare() > 0 ? 1.0 : 0.0))),
                Numerals.orNull(Descriptive.mean(values(trials, TrialResult::videoShare))),
                Numerals.orNull(Descriptive.mean(values(trials, TrialResult::stretchS))),
                trials.stream()
                        .map(TrialResult::rest)
                        .reduce(TrialResult.Intent.NONE, TrialResult.Intent::plus)
                        .share(),
                trials.stream()
                        .map(TrialResult::settledRest)
                        .reduce(TrialResult.Intent.NONE, TrialResult.Intent::plus)
                        .share(),
                Numerals.orNull(Descriptive.median(values(trials, TrialResult::cueToFeedbackS))));
    }

    /** Leaves out the items that have no such value. */
    static <T> double[] values(List<T> items, Function<T, @Nullable Double> value) {
        return items.stream()
                .map(value)
                .filter(Objects::nonNull)
                .mapToDouble(Double::doubleValue)
                .toArray();
    }
}
