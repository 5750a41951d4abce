package org.cortiloop.server.paradigm.motor;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.trials.VideoCount;
import org.cortiloop.server.paradigm.kit.TrialTally;
import org.jspecify.annotations.Nullable;

/** The paper's three measures of control, and a {@code trial} event for each movement phase that they can be redone from. */
final class TrialMeasures extends TrialTally {
    private final double moveS;
    private final boolean countsAllSteps;
    private VideoCount video = new VideoCount();
    private int trialsWithVideo;
    private double videoShareSum;
    private double stretchSecondsSum;

    /** @param countsAllSteps as release 1 did, whose summaries a replay of its sessions must give again */
    TrialMeasures(double stepS, double moveS, boolean countsAllSteps) {
        super(stepS);
        this.moveS = moveS;
        this.countsAllSteps = countsAllSteps;
    }

    @Override
    protected void addStep(Decision step, Consumer<Event> events) {
        video.add(step.valid || countsAllSteps, step.held && !countsAllSteps, step.on);
    }

    @Override
    protected void endAttempt(Decision next, Consumer<Event> events) {
        boolean scored = last.scored && !isScrap(next, moveS) && video.suffices();
        if (scored && video.onSteps() > 0) {
            trialsWithVideo++;
            videoShareSum += video.share();
            stretchSecondsSum += video.stretchS(stepS);
        }
        events.accept(countTrial(
                last,
                scored,
                Map.of("onSteps", video.onSteps(), "heldSteps", video.heldSteps(), "stretches", video.stretches())));
        video = new VideoCount();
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
