package org.cortiloop.server.paradigm.motor;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.paradigm.kit.TrialTally;
import org.jspecify.annotations.Nullable;

/** The paper's three measures of control, and a {@code trial} event for each movement phase that they can be redone from. */
final class TrialMeasures extends TrialTally {
    private final double moveS;
    private int onSteps;
    private int stretches;
    private int trialsWithVideo;
    private double videoShareSum;
    private double stretchSecondsSum;

    TrialMeasures(double stepS, double moveS) {
        super(stepS);
        this.moveS = moveS;
    }

    @Override
    protected void addStep(Decision step, Consumer<Event> events) {
        stretches += step.on && (steps == 1 || !last.on) ? 1 : 0;
        onSteps += step.on ? 1 : 0;
    }

    @Override
    protected void endAttempt(Decision next, Consumer<Event> events) {
        boolean scored = last.scored && !isScrap(next, moveS);
        if (scored && onSteps > 0) {
            trialsWithVideo++;
            videoShareSum += (double) onSteps / steps;
            stretchSecondsSum += onSteps * stepS / stretches;
        }
        events.accept(countTrial(last, scored, Map.of("onSteps", onSteps, "stretches", stretches)));
        onSteps = 0;
        stretches = 0;
    }

    @Override
    public Map<String, @Nullable Object> results() {
        Map<String, @Nullable Object> results = new LinkedHashMap<>();
        results.put("scoredTrials", scoredTrials);
        results.put("twv", scoredTrials == 0 ? null : (double) trialsWithVideo / scoredTrials);
        results.put("vpt", scoredTrials == 0 ? null : videoShareSum / scoredTrials);
        results.put("cvmS", trialsWithVideo == 0 ? null : stretchSecondsSum / trialsWithVideo);
        return results;
    }

    @Override
    public String describe() {
        if (scoredTrials == 0) {
            return "No trial has been scored: the first one only calibrates.";
        }
        String text = String.format(
                Locale.ROOT,
                "The video ran in %d of %d scored trials (TWV %.2f), for %.0f%% of the movement time (VPT %.2f)",
                trialsWithVideo,
                scoredTrials,
                (double) trialsWithVideo / scoredTrials,
                100 * videoShareSum / scoredTrials,
                videoShareSum / scoredTrials);
        return text
                + (trialsWithVideo == 0
                        ? "."
                        : String.format(
                                Locale.ROOT, " and %.2f s at a stretch (CVM).", stretchSecondsSum / trialsWithVideo));
    }
}
