package org.cortiloop.server.paradigm.kit;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.trials.RestInputs;
import org.jspecify.annotations.Nullable;

/** Counts what was recorded, with a {@code trial} event for each movement phase. */
final class CuedTally extends TrialTally {
    private long baselineSteps;

    CuedTally(double stepS) {
        super(stepS);
    }

    @Override
    public void add(Decision decision, Consumer<Event> events) {
        super.add(decision, events);
        baselineSteps += decision.phase.equals(RestInputs.PHASE) ? 1 : 0;
    }

    /** A movement lasts as long as its phase, as it does for those who read the session's phases. */
    @Override
    protected boolean continuesAttempt(Decision step) {
        return isAttempt(step);
    }

    @Override
    protected void endAttempt(Decision next, Consumer<Event> events) {
        events.accept(countTrial(last, false, Map.of()));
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
