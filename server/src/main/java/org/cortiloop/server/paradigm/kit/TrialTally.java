package org.cortiloop.server.paradigm.kit;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Tally;

/** Finds each trial's attempt among the decisions, counts its steps, and makes its {@code trial} event. */
public abstract class TrialTally implements Tally {
    protected final double stepS;

    /** The step before the one that is being added. */
    protected final Decision last = new Decision();

    /** Of the attempt in progress. */
    protected int steps, invalidSteps;

    protected int trials, scoredTrials;
    private long firstSample;

    protected TrialTally(double stepS) {
        this.stepS = stepS;
    }

    /** Takes a step of an attempt, which {@link #steps} includes. */
    protected void addStep(Decision step, Consumer<Event> events) {}

    /** The attempt ended with {@link #last}. The next step is idle if it was broken off. */
    protected abstract void endAttempt(Decision next, Consumer<Event> events);

    protected boolean isAttempt(Decision step) {
        return step.phase.equals(Decision.MOVE);
    }

    protected boolean continuesAttempt(Decision step) {
        return isAttempt(step) && step.trial == last.trial;
    }

    @Override
    public void add(Decision decision, Consumer<Event> events) {
        if (!continuesAttempt(decision)) {
            endAnyAttempt(decision, events);
        }
        if (isAttempt(decision)) {
            firstSample = steps++ == 0 ? decision.sample : firstSample;
            invalidSteps += decision.valid ? 0 : 1;
            addStep(decision, events);
        }
        last.copyFrom(decision);
    }

    @Override
    public void finish(Consumer<Event> events) {
        endAnyAttempt(new Decision(), events);
    }

    /** Whether the attempt was broken, or less than half of it was made: a failure that would not be the patient's. */
    protected final boolean isScrap(Decision next, double attemptS) {
        boolean cut = next.phase.equals(Decision.IDLE);
        return last.broken || (cut && (next.broken || steps * stepS < attemptS / 2));
    }

    /** Counts the trial whose attempt ends with this step, and returns its event, with these further details. */
    protected final Event countTrial(Decision end, boolean scored, Map<String, Object> further) {
        trials++;
        scoredTrials += scored ? 1 : 0;
        Map<String, Object> details = new TreeMap<>(further);
        details.put("run", end.run);
        details.put("trial", end.trial);
        details.put("scored", scored);
        details.put("steps", steps);
        details.put("invalidSteps", invalidSteps);
        return new Event("trial", Event.Origin.LOOP, firstSample, end.sample, details);
    }

    private void endAnyAttempt(Decision next, Consumer<Event> events) {
        if (steps > 0) {
            endAttempt(next, events);
            steps = 0;
            invalidSteps = 0;
        }
    }
}
