package org.cortiloop.server.paradigm.cursor;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.drivers.bci2000.StateValue;
import org.cortiloop.drivers.parsing.MarkerText;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.paradigm.kit.TrialTally;
import org.jspecify.annotations.Nullable;

/** Counts hits, with a {@code cursorTrial} event for each trial, and marks the task's states as BCI2000 would. */
final class CursorTally extends TrialTally {
    private static final List<Integer> MARKED =
            List.of(CursorStates.TARGET, CursorStates.FEEDBACK, CursorStates.RESULT);

    private final boolean marksStates;
    private final long[] marked = new long[MARKED.size()];
    private long moveStart;
    private int hits;
    private int wrongTargets;
    private long stepsToHits;

    /** Where the states come from markers, {@code marksStates} is false. */
    CursorTally(double stepS, boolean marksStates) {
        super(stepS);
        this.marksStates = marksStates;
    }

    @Override
    public void add(Decision decision, Consumer<Event> events) {
        long stepStart = last.sample;
        super.add(decision, events);
        moveStart = steps == 1 ? stepStart : moveStart;
        if (marksStates) {
            mark(0, (long) decision.columns[CursorTask.TARGET_COLUMN], stepStart, events);
            mark(1, isAttempt(decision) ? 1 : 0, stepStart, events);
            mark(2, (long) decision.columns[CursorTask.RESULT_COLUMN], stepStart, events);
        }
    }

    /** A movement that the stream's end cuts short has no result. */
    @Override
    public void finish(Consumer<Event> events) {}

    @Override
    public Map<String, @Nullable Object> results() {
        Map<String, @Nullable Object> results = new LinkedHashMap<>();
        results.put("scoredTrials", scoredTrials);
        results.put("hits", hits);
        results.put("wrongTargets", wrongTargets);
        results.put("hitRate", scoredTrials == 0 ? null : (double) hits / scoredTrials);
        results.put("timeToHitS", hits == 0 ? null : (double) stepsToHits * stepS / hits);
        return results;
    }

    @Override
    public String describe() {
        if (scoredTrials == 0) {
            return "No trial has been scored: none has ended with the control signals calibrated.";
        }
        return (marksStates ? "The" : "As recorded, the") + " cursor hit its target in " + hits + " of " + scoredTrials
                + " scored trials"
                + (hits == 0
                        ? ""
                        : String.format(Locale.ROOT, ", after %.2f s on average", (double) stepsToHits * stepS / hits))
                + (wrongTargets == 0 ? "." : ", and another in " + wrongTargets + ".");
    }

    @Override
    protected void endAttempt(Decision next, Consumer<Event> events) {
        int target = (int) last.columns[CursorTask.TARGET_COLUMN];
        int result = (int) next.columns[CursorTask.RESULT_COLUMN];
        boolean hit = result != 0 && result == target;
        // A trial that was broken off, or mostly had no signal, is no failure of the patient's.
        boolean scored = last.scored && !last.broken && !next.phase.equals(Decision.IDLE) && 2 * invalidSteps <= steps;
        if (scored) {
            hits += hit ? 1 : 0;
            wrongTargets += result != 0 && !hit ? 1 : 0;
            stepsToHits += hit ? steps : 0;
        }
        Event trial = countTrial(last, scored, Map.of("target", target, "result", result));
        events.accept(new Event("cursorTrial", Event.Origin.LOOP, moveStart, last.sample, trial.details()));
    }

    /** At the step's first sample, where the state came into force. */
    private void mark(int place, long value, long stepStart, Consumer<Event> events) {
        if (marked[place] != value) {
            marked[place] = value;
            String label = new StateValue(CursorStates.OWN.get(MARKED.get(place)), value).label();
            Event marker = Event.of(new Marker(0, 1, MarkerText.COMMENT, label));
            events.accept(new Event(Event.MARKER, Event.Origin.LOOP, stepStart, stepStart, marker.details()));
        }
    }
}
