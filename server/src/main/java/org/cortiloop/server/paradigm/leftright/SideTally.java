package org.cortiloop.server.paradigm.leftright;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.plot.Numerals;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.jspecify.annotations.Nullable;

/** Counts the trials whose mean score lay on the side that was asked for, with a {@code trial} event for each. */
final class SideTally implements Tally {
    private final double stepS;
    private final double fromS;
    private final double moveS;
    private final Decision last = new Decision();
    private long firstSample;
    private int steps;
    private int invalidSteps;
    private int countedSteps;
    private int correctSteps;
    private double scoreSum;
    private int trials;
    private int scoredTrials;
    private int hits;
    private long allCountedSteps;
    private long allCorrectSteps;

    /** Steps count from {@code fromS} after each cue. */
    SideTally(double stepS, double fromS, double moveS) {
        this.stepS = stepS;
        this.fromS = fromS;
        this.moveS = moveS;
    }

    @Override
    public void add(Decision decision, Consumer<Event> events) {
        boolean right = decision.phase.equals(LeftRight.RIGHT);
        boolean cued = right || decision.phase.equals(LeftRight.LEFT);
        if (steps > 0 && (!cued || decision.trial != last.trial)) {
            endTrial(decision.phase.equals(Decision.IDLE), events);
        }
        if (cued) {
            firstSample = steps++ == 0 ? decision.sample : firstSample;
            invalidSteps += decision.valid ? 0 : 1;
            if (decision.valid && steps * stepS >= fromS) {
                countedSteps++;
                correctSteps += (decision.score > 0) == right ? 1 : 0;
                scoreSum += decision.score;
            }
            last.copyFrom(decision);
        }
    }

    @Override
    public void finish(Consumer<Event> events) {
        if (steps > 0) {
            endTrial(true, events);
        }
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

    private void endTrial(boolean cutShort, Consumer<Event> events) {
        // A scrap of a trial would count as a failure that was not the patient's.
        boolean scored = last.scored && countedSteps > 0 && !(cutShort && steps * stepS < moveS / 2);
        boolean hit = scored && (scoreSum > 0) == last.phase.equals(LeftRight.RIGHT);
        trials++;
        if (scored) {
            scoredTrials++;
            hits += hit ? 1 : 0;
            allCountedSteps += countedSteps;
            allCorrectSteps += correctSteps;
        }
        Map<String, Object> details = Map.of(
                "run",
                last.run,
                "trial",
                last.trial,
                "side",
                last.phase,
                "scored",
                scored,
                "hit",
                hit,
                "steps",
                steps,
                "invalidSteps",
                invalidSteps);
        events.accept(new Event("trial", Event.Origin.LOOP, firstSample, last.sample, details));
        steps = 0;
        invalidSteps = 0;
        countedSteps = 0;
        correctSteps = 0;
        scoreSum = 0;
    }
}
