package org.cortiloop.server.analysis.progress;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.cortiloop.decoders.control.Switch;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.RankSum;
import org.jspecify.annotations.Nullable;

/**
 * What scores are worth to the patient, lag included. A figure that lacks the steps it needs is null.
 *
 * @param aucAllSteps the chance that a step of movement scores above one of rest, from the very start of each
 * @param feedbackAt10 at the threshold that gives 10% false feedback, as the other is at 1%
 */
public record FeedbackQuality(
        @Nullable Double aucAllSteps,
        @Nullable AtThreshold feedbackAt10,
        @Nullable AtThreshold feedbackAt1) {
    /** Every decoder is judged with the same switch and the same rest, whatever its protocol says, so that they compare. */
    private static final int CONSECUTIVE = 5;

    private static final double SETTLING_S = 1;

    /**
     * The valid steps of one movement or one rest.
     *
     * @param timesS when each step ended, on the clock of {@code onsetS}
     * @param scores higher for movement
     */
    public record Stretch(boolean moving, double onsetS, double[] timesS, double[] scores) {}

    /**
     * The feedback at the lowest fixed threshold that keeps to a false rate, which is found in hindsight.
     *
     * @param falseShare of settled rest with feedback; at most the rate
     * @param movementShare of the steps of movement with feedback
     * @param detectedShare of the movements with any feedback
     * @param delayMs the median among those, from the onset to the first step with feedback
     */
    public record AtThreshold(
            double falseShare,
            double movementShare,
            double detectedShare,
            @Nullable Double delayMs) {}

    /** Takes the stretches in the order in which they came. The switch starts anew where steps are missing between them. */
    public static FeedbackQuality of(List<Stretch> stretches, double stepMs) {
        double auc = RankSum.auc(scoresOf(stretches, Stretch::moving), scoresOf(stretches, one -> !one.moving()));
        double[] thresholds = scoresOf(stretches, any -> true);
        Arrays.sort(thresholds);
        DoubleFunction<AtThreshold> at = threshold -> feedback(stretches, stepMs / 1000, threshold);
        return Double.isNaN(auc)
                ? new FeedbackQuality(null, null, null)
                : new FeedbackQuality(auc, lowestWithin(0.1, thresholds, at), lowestWithin(0.01, thresholds, at));
    }

    /** For scores of two kinds of movement, to which false feedback means nothing. */
    public FeedbackQuality aucAlone() {
        return new FeedbackQuality(aucAllSteps, null, null);
    }

    /** For people; empty if there is no figure. */
    public String describe() {
        if (aucAllSteps == null) {
            return "";
        }
        String auc = String.format(Locale.ROOT, "Over all steps, which shows lag too, the AUC is %.3f.", aucAllSteps);
        return feedbackAt10 == null || feedbackAt1 == null
                ? auc
                : auc + " With 10% false feedback at rest, " + words(feedbackAt10) + "; with 1%, " + words(feedbackAt1)
                        + ".";
    }

    private static String words(AtThreshold at) {
        return String.format(Locale.ROOT, "%.0f%% of movement has feedback", 100 * at.movementShare())
                + (at.delayMs() == null ? "" : String.format(Locale.ROOT, ", after %.0f ms", at.delayMs()));
    }

    private static double[] scoresOf(List<Stretch> stretches, Predicate<Stretch> wanted) {
        return stretches.stream()
                .filter(wanted)
                .flatMapToDouble(one -> Arrays.stream(one.scores()))
                .toArray();
    }

    /** A higher threshold never turns the switch on where a lower one had it off, so halving finds it. */
    private static @Nullable AtThreshold lowestWithin(
            double falseRate, double[] thresholds, DoubleFunction<AtThreshold> at) {
        int low = 0;
        int high = thresholds.length - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (at.apply(thresholds[middle]).falseShare() <= falseRate) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        AtThreshold found = at.apply(thresholds[low]);
        return Double.isNaN(found.falseShare()) ? null : found;
    }

    private static AtThreshold feedback(List<Stretch> stretches, double stepS, double threshold) {
        Switch feedback = new Switch(CONSECUTIVE);
        DoubleSummaryStatistics inRest = new DoubleSummaryStatistics();
        DoubleSummaryStatistics inMovement = new DoubleSummaryStatistics();
        DoubleStream.Builder firstOnS = DoubleStream.builder();
        double lastS = 0;
        for (Stretch stretch : stretches) {
            double delayS = Double.POSITIVE_INFINITY;
            for (int step = 0; step < stretch.scores().length; step++) {
                double nowS = stretch.timesS()[step];
                if (nowS < lastS || nowS > lastS + (CONSECUTIVE + 0.5) * stepS) {
                    feedback.turnOff();
                }
                lastS = nowS;
                boolean on = feedback.update(stretch.scores()[step] > threshold);
                if (stretch.moving()) {
                    inMovement.accept(on ? 1 : 0);
                    delayS = on ? Math.min(delayS, nowS - stretch.onsetS()) : delayS;
                } else if (nowS - stretch.onsetS() > SETTLING_S - 1e-9) {
                    inRest.accept(on ? 1 : 0);
                }
            }
            if (stretch.moving() && stretch.scores().length > 0) {
                firstOnS.add(delayS);
            }
        }
        double[] allS = firstOnS.build().toArray();
        double[] detectedS = Arrays.stream(allS).filter(Double::isFinite).toArray();
        return new AtThreshold(
                inRest.getSum() / (double) inRest.getCount(),
                inMovement.getAverage(),
                (double) detectedS.length / allS.length,
                detectedS.length == 0 ? null : 1000 * Descriptive.median(detectedS));
    }
}
