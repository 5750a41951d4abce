package org.cortiloop.decoders.control;

import java.util.Arrays;
import org.cortiloop.dsp.statistics.Vectors;
import org.jspecify.annotations.Nullable;

/** The score that rest exceeds only seldom. It changes only between phases, and allocates nothing once built. */
public final class RestThreshold {
    private static final int HALVINGS = 12;

    /**
     * What a threshold carries to another session.
     *
     * @param scores the oldest first
     * @param aimFactor the false rate that it is set for, over the one asked for
     */
    public record Memory(double[] scores, double aimFactor) {}

    private final FalseRateAim aim;
    private final Switch trialSwitch;
    private final double fixedDeviations;
    private final double[] scores;
    private long learnt;
    private long learntByLastPhase;
    private double threshold = Double.NEGATIVE_INFINITY;

    /**
     * Keeps the scores of the latest {@code steps} of rest.
     *
     * @param falseRate the share of those steps for which a switch may be on
     * @param deviations how far above their mean the threshold lies, in standard deviations; null finds it from the scores
     */
    public RestThreshold(double falseRate, int consecutive, int steps, @Nullable Double deviations) {
        aim = new FalseRateAim(falseRate);
        trialSwitch = new Switch(consecutive);
        fixedDeviations = deviations == null ? Double.NaN : deviations;
        scores = new double[steps];
    }

    /** The threshold of a whole rest recording, in standard deviations above its mean: this carries over to another day's gains. */
    public static double deviationsFor(double[] restScores, double falseRate, int consecutive) {
        RestThreshold whole = new RestThreshold(falseRate, consecutive, restScores.length, null);
        Arrays.stream(restScores).forEach(whole::learn);
        return (whole.search() - whole.mean()) / whole.deviation();
    }

    public void learn(double score) {
        scores[(int) (learnt++ % scores.length)] = score;
    }

    /** Tells whether a step of rest was on. If this is called, the threshold makes up for a rate that missed the one asked for. */
    public void track(boolean on) {
        if (Double.isFinite(threshold)) {
            aim.count(on);
        }
    }

    /** Takes back the latest scores, and all that followed from them. It allocates, unless there are none. */
    public void forgetLatest(int steps) {
        if (steps == 0) {
            return;
        }
        int inPhase = (int) (learnt - learntByLastPhase);
        aim.forgetRest();
        double[] all = memory().scores();
        learnt = 0;
        Arrays.stream(all, 0, Math.max(0, all.length - steps)).forEach(this::learn);
        learntByLastPhase = Math.max(0, learnt - Math.max(0, inPhase - steps));
        if (steps > inPhase) {
            aim.undo();
            threshold = learnt == 0 ? Double.NEGATIVE_INFINITY : find();
        }
    }

    public Memory memory() {
        return new Memory(
                Vectors.of(count(), i -> scores[(int) ((learnt - count() + i) % scores.length)]), aim.factor());
    }

    /** Takes effect when a phase ends. */
    public void recall(Memory memory) {
        learnt = 0;
        Arrays.stream(memory.scores()).forEach(this::learn);
        aim.setFactor(memory.aimFactor());
    }

    /** Takes up what the phase that has just ended taught. */
    public void endPhase() {
        if (learnt > learntByLastPhase) {
            aim.endRest();
            threshold = find();
            learntByLastPhase = learnt;
        }
    }

    /** Minus infinity until a rest phase has ended. */
    public double score() {
        return threshold;
    }

    private double find() {
        return Double.isNaN(fixedDeviations) ? search() : mean() + fixedDeviations * deviation();
    }

    /** The switch needs several steps in a row, so no quantile of the scores gives its rate; it has to be run. */
    private double search() {
        double low = scores[0];
        double high = scores[0];
        for (int i = 1; i < count(); i++) {
            low = Math.min(low, scores[i]);
            high = Math.max(high, scores[i]);
        }
        // The exact middle of a skewed range, as of plain power, would need many more halvings.
        double middle = mean();
        for (int i = 0; i < HALVINGS; i++) {
            if (stepsOn(middle) > aim.share() * count()) {
                low = middle;
            } else {
                high = middle;
            }
            middle = (low + high) / 2;
        }
        return high;
    }

    private int stepsOn(double candidate) {
        trialSwitch.turnOff();
        int on = 0;
        int count = count();
        int at = (int) ((learnt - count) % scores.length);
        for (int i = 0; i < count; i++) {
            on += trialSwitch.update(scores[at] > candidate) ? 1 : 0;
            at = at + 1 == scores.length ? 0 : at + 1;
        }
        return on;
    }

    private double mean() {
        double sum = 0;
        for (int i = 0; i < count(); i++) {
            sum += scores[i];
        }
        return sum / count();
    }

    private double deviation() {
        double mean = mean();
        double squares = 0;
        for (int i = 0; i < count(); i++) {
            squares += (scores[i] - mean) * (scores[i] - mean);
        }
        return Math.sqrt(squares / count());
    }

    private int count() {
        return (int) Math.min(learnt, scores.length);
    }
}
