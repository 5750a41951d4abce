package org.cortiloop.server.paradigm.leftright;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.paradigm.kit.TrialTally;
import org.cortiloop.server.plot.Numerals;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.jspecify.annotations.Nullable;

/** Counts the trials whose mean score lay on the side that was asked for, with a {@code trial} event for each. */
final class SideTally extends TrialTally {
    private final double fromS;
    private final double moveS;
    private int countedSteps;
    private int correctSteps;
    private double scoreSum;
    private int hits;
    private long allCountedSteps;
    private long allCorrectSteps;

    /** Steps count from {@code fromS} after each cue. */
    SideTally(double stepS, double fromS, double moveS) {
        super(stepS);
        this.fromS = fromS;
        this.moveS = moveS;
    }

    @Override
    protected boolean isAttempt(Decision step) {
        return step.phase.equals(LeftRight.LEFT) || step.phase.equals(LeftRight.RIGHT);
    }

    @Override
    protected void addStep(Decision step, Consumer<Event> events) {
        if (step.valid && steps * stepS >= fromS) {
            countedSteps++;
            correctSteps += (step.score > 0) == step.phase.equals(LeftRight.RIGHT) ? 1 : 0;
            scoreSum += step.score;
        }
    }

    @Override
    protected void endAttempt(Decision next, Consumer<Event> events) {
        boolean scored = last.scored && countedSteps > 0 && !isScrap(next, moveS);
        boolean hit = scored && (scoreSum > 0) == last.phase.equals(LeftRight.RIGHT);
        if (scored) {
            hits += hit ? 1 : 0;
            allCountedSteps += countedSteps;
            allCorrectSteps += correctSteps;
        }
        events.accept(countTrial(last, scored, Map.of("side", last.phase, "hit", hit)));
        countedSteps = 0;
        correctSteps = 0;
        scoreSum = 0;
    }

    @Override
    public Map<String, @Nullable Object> results() {
        boolean any = scoredTrials > 0;
        Map<String, @Nullable Object> results = new LinkedHashMap<>();
        results.put("trials", trials);
        results.put("scoredTrials", scoredTrials);
        results.put("hits", hits);
        results.put("hitRate", any ? (double) hits / scoredTrials : null);
        results.put("accuracy", any ? (double) allCorrectSteps / (double) allCountedSteps : null);
        results.put("chanceP", any ? chanceP() : null);
        return results;
    }

    @Override
    public String describe() {
        if (scoredTrials == 0) {
            return last.scored || trials == 0
                    ? "No trial has been scored."
                    : "Calibration trials recorded: " + trials + ". Train a decoder on this session next.";
        }
        return String.format(
                Locale.ROOT,
                "The bar went the arrow's way in %d of %d trials (by chance: %s), and in %.0f%% of the steps.",
                hits,
                scoredTrials,
                Numerals.chance(chanceP()),
                100.0 * (double) allCorrectSteps / (double) allCountedSteps);
    }

    /** Of at least so many hits by guessing, which by symmetry is that of at most so many misses. */
    private double chanceP() {
        return new BinomialDistribution(scoredTrials, 0.5).cumulativeProbability(scoredTrials - hits);
    }
}
