package org.cortiloop.server.paradigm.motor;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Tally;
import org.jspecify.annotations.Nullable;

/** The paper's three measures of control, and a {@code trial} event for each movement phase that they can be redone from. */
final class TrialMeasures implements Tally {
    private final double stepS;
    private final double moveS;
    private final Decision last = new Decision();
    private long firstSample;
    private int steps;
    private int onSteps;
    private int invalidSteps;
    private int stretches;
    private int scoredTrials;
    private int trialsWithVideo;
    private double videoShareSum;
    private double stretchSecondsSum;

    TrialMeasures(double stepS, double moveS) {
        this.stepS = stepS;
        this.moveS = moveS;
    }

    @Override
    public void add(Decision decision, Consumer<Event> events) {
        boolean moving = decision.phase.equals(Decision.MOVE);
        if (steps > 0 && (!moving || decision.trial != last.trial)) {
            endTrial(decision.phase.equals(Decision.IDLE), events);
        }
        if (moving) {
            firstSample = steps == 0 ? decision.sample : firstSample;
            stretches += decision.on && (steps == 0 || !last.on) ? 1 : 0;
            onSteps += decision.on ? 1 : 0;
            invalidSteps += decision.valid ? 0 : 1;
            steps++;
        }
        last.copyFrom(decision);
    }

    @Override
    public void finish(Consumer<Event> events) {
        if (steps > 0) {
            endTrial(true, events);
        }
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

    private void endTrial(boolean cutShort, Consumer<Event> events) {
        // A scrap of a trial would count as a failure that was not the patient's.
        boolean scored = last.scored && !(cutShort && steps * stepS < moveS / 2);
        if (scored) {
            scoredTrials++;
            videoShareSum += (double) onSteps / steps;
        }
        if (scored && onSteps > 0) {
            trialsWithVideo++;
            stretchSecondsSum += onSteps * stepS / stretches;
        }
        events.accept(new Event(
                "trial",
                Event.Origin.LOOP,
                firstSample,
                last.sample,
                Map.of(
                        "run",
                        last.run,
                        "trial",
                        last.trial,
                        "scored",
                        scored,
                        "steps",
                        steps,
                        "onSteps",
                        onSteps,
                        "invalidSteps",
                        invalidSteps,
                        "stretches",
                        stretches)));
        steps = 0;
        onSteps = 0;
        invalidSteps = 0;
        stretches = 0;
    }
}
