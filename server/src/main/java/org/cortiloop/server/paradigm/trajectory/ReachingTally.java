package org.cortiloop.server.paradigm.trajectory;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.paradigm.kit.TrialTally;
import org.cortiloop.server.plot.Numerals;
import org.jspecify.annotations.Nullable;

/** Counts what was reached, with a {@code trial} event for each movement that came to its end. */
final class ReachingTally extends TrialTally {
    /** For each selection, the chance that a cursor which takes no notice of the goal would have been right. */
    private final List<Double> chances = new ArrayList<>();

    private int hits;
    private double hitSeconds;
    private double hitStraightness;

    private double startX, startY, path;

    ReachingTally(double stepS) {
        super(stepS);
    }

    @Override
    protected void addStep(Decision step, Consumer<Event> events) {
        if (steps == 1) {
            path = 0;
            startX = ReachingColumn.X.in(last);
            startY = ReachingColumn.Y.in(last);
        }
        path += distance(step, ReachingColumn.X.in(last), ReachingColumn.Y.in(last));
        if (!Double.isNaN(ReachingColumn.SELECTED.in(step))) {
            events.accept(end(step, path > 0 ? distance(step, startX, startY) / path : 1));
        }
    }

    /** A movement was counted in the step that selected a target, or else it was broken off and is made up for. */
    @Override
    protected void endAttempt(Decision next, Consumer<Event> events) {}

    @Override
    public Map<String, @Nullable Object> results() {
        Map<String, @Nullable Object> results = new LinkedHashMap<>();
        results.put("trials", trials);
        results.put("scoredTrials", scoredTrials);
        results.put("hits", hits);
        results.put("wrongTargets", chances.size() - hits);
        results.put("timeouts", scoredTrials - chances.size());
        results.put("hitRate", scoredTrials == 0 ? null : (double) hits / scoredTrials);
        results.put("chanceHits", scoredTrials == 0 ? null : chanceHits());
        results.put("chanceP", scoredTrials == 0 ? null : chanceOfAsManyHits());
        results.put("timeToHitS", hits == 0 ? null : hitSeconds / hits);
        results.put("straightness", hits == 0 ? null : hitStraightness / hits);
        return results;
    }

    @Override
    public String describe() {
        if (scoredTrials == 0) {
            return trials == 0 ? "No trial was completed." : "Trials followed for calibration: " + trials + ".";
        }
        return String.format(
                Locale.ROOT,
                "Targets reached: %d of %d%s. Wrong targets: %d. Out of time: %d. Chance would give %.1f hits (%s).",
                hits,
                scoredTrials,
                hits == 0 ? "" : String.format(Locale.ROOT, ", in %.1f s each", hitSeconds / hits),
                chances.size() - hits,
                scoredTrials - chances.size(),
                chanceHits(),
                Numerals.chance(chanceOfAsManyHits()));
    }

    private static double distance(Decision step, double fromX, double fromY) {
        return TargetLayout.length(ReachingColumn.X.in(step) - fromX, ReachingColumn.Y.in(step) - fromY);
    }

    private Event end(Decision step, double straightness) {
        int target = (int) ReachingColumn.TARGET.in(step);
        int selected = (int) ReachingColumn.SELECTED.in(step);
        double seconds = (steps - invalidSteps) * stepS;
        Map<String, Object> details = new HashMap<>(Map.of("target", target));
        if (step.scored) {
            details.putAll(Map.of(
                    "selected", selected, "hit", selected == target, "seconds", seconds, "straightness", straightness));
            if (selected > 0) {
                chances.add(1 / ReachingColumn.CHOICES.in(step));
            }
            if (selected == target) {
                hits++;
                hitSeconds += seconds;
                hitStraightness += straightness;
            }
        }
        return countTrial(step, step.scored, details);
    }

    private double chanceHits() {
        return chances.stream().mapToDouble(chance -> chance).sum();
    }

    /** Exact: the distribution of the hits is built up one selection at a time, with the last place for "or more". */
    private double chanceOfAsManyHits() {
        double[] ofHits = new double[hits + 1];
        ofHits[0] = 1;
        for (double chance : chances) {
            for (int count = hits - 1; count >= 0; count--) {
                ofHits[count + 1] += ofHits[count] * chance;
                ofHits[count] *= 1 - chance;
            }
        }
        return Math.min(1, ofHits[hits]);
    }
}
