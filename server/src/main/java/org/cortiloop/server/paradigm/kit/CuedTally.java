package org.cortiloop.server.paradigm.kit;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.engine.trials.RestInputs;
import org.jspecify.annotations.Nullable;

/** Counts what was recorded, with a {@code trial} event for each movement phase. */
final class CuedTally implements Tally {
    private final double stepS;
    private final Decision last = new Decision();
    private long firstSample;
    private int moveSteps;
    private int invalidSteps;
    private int trials;
    private long baselineSteps;

    CuedTally(double stepS) {
        this.stepS = stepS;
    }

    @Override
    public void add(Decision decision, Consumer<Event> events) {
        if (decision.phase.equals(Decision.MOVE)) {
            firstSample = moveSteps++ == 0 ? decision.sample : firstSample;
            invalidSteps += decision.valid ? 0 : 1;
            last.copyFrom(decision);
        } else {
            finish(events);
        }
        baselineSteps += decision.phase.equals(RestInputs.PHASE) ? 1 : 0;
    }

    @Override
    public void finish(Consumer<Event> events) {
        if (moveSteps > 0) {
            trials++;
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
                            false,
                            "steps",
                            moveSteps,
                            "invalidSteps",
                            invalidSteps)));
        }
        moveSteps = 0;
        invalidSteps = 0;
    }

    @Override
    public Map<String, @Nullable Object> results() {
        Map<String, @Nullable Object> results = new LinkedHashMap<>();
        results.put("trials", trials);
        results.put("baselineS", (double) baselineSteps * stepS);
        return results;
    }

    @Override
    public String describe() {
        if (baselineSteps > 0) {
            return String.format(Locale.ROOT, "%.0f s of rest were recorded.", (double) baselineSteps * stepS);
        }
        return trials == 0 ? "No trial was recorded." : "Screening trials recorded: " + trials + ".";
    }
}
