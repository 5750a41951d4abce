package org.cortiloop.server.paradigm.cursor;

import java.util.SplittableRandom;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.paradigm.kit.RunState;
import org.cortiloop.server.paradigm.kit.TrialSettings;

/** Moves a run through its trials and their phases in whole steps: by the schedule, or as recorded states say. */
final class CursorTrials implements RunState.Listener {
    /** The target is shown, and the cursor not yet. */
    static final String TARGET = "target";
    /** The outcome is shown. */
    static final String RESULT = "result";

    private final RunState run;
    private final CursorSettings.Trials settings;
    private final SplittableRandom random;
    private final int[] order;
    private final long leadInSteps;
    private final long targetSteps;
    private final long maxMoveSteps;
    private final long resultSteps;
    private final long restSteps;
    private final long minRunSteps;
    private final double longestMoveS;
    private final long longestMoveSteps;
    private long feedbackSteps;
    private String phase = Decision.IDLE;
    private long stepsInPhase;
    private long stepsInRun;
    private int nextInOrder;
    private int finishedInRun;
    private int target;
    private int result;

    CursorTrials(RunState run, CursorSettings all, long seed) {
        this.run = run;
        run.addListener(this);
        settings = all.trials();
        random = new SplittableRandom(seed);
        order = all.cuedTargets();
        leadInSteps = all.stepsWithin(settings.leadInS());
        targetSteps = all.stepsWithin(settings.targetS());
        maxMoveSteps = all.stepsWithin(settings.maxMoveS());
        resultSteps = all.stepsWithin(settings.resultS());
        restSteps = all.stepsWithin(settings.restS());
        longestMoveS = TrialSettings.moveLimitS(settings.longestMoveS(), settings.maxMoveS());
        longestMoveSteps = all.stepsWithin(longestMoveS);
        Double minRunS = settings.minRunS();
        minRunSteps = minRunS == null ? Long.MAX_VALUE : all.stepsWithin(minRunS);
    }

    String phase() {
        return phase;
    }

    /** The number of the target that is asked for, or 0. */
    int target() {
        return target;
    }

    /** While the outcome is shown, the number of the target that was hit; else 0. */
    int result() {
        return result;
    }

    @Override
    public void beginRun(long sample) {
        stepsInRun = 0;
        finishedInRun = 0;
        nextInOrder = 0;
    }

    /** No step is counted until the run goes on, so its next lead-in starts from here. */
    @Override
    public void breakOff(long sample) {
        clear(Decision.IDLE);
    }

    /** Takes on what was recorded for the step that is ending. */
    void follow(int targetCode, boolean feedback, int resultCode) {
        feedbackSteps = !feedback ? 0 : targetCode == target || phase.equals(Decision.IDLE) ? feedbackSteps + 1 : 1;
        if (feedbackSteps > longestMoveSteps && !run.trustsAll()) {
            if (phase.equals(Decision.MOVE)) {
                run.reportOverdue("movement", longestMoveS, "trials.longestMoveS");
            }
            clear(Decision.IDLE);
            return;
        }
        boolean sameTrial = isInTrial() && targetCode == target;
        String next;
        if (feedback) {
            next = Decision.MOVE;
        } else if (targetCode != 0) {
            next = sameTrial && !phase.equals(TARGET) ? RESULT : TARGET;
        } else {
            next = phase.equals(Decision.IDLE) ? Decision.IDLE : Decision.REST;
        }
        boolean again = feedback && phase.equals(RESULT);
        phase = next;
        if (isInTrial() && (!sameTrial || again)) {
            run.beginTrial();
        }
        target = targetCode;
        result = resultCode;
    }

    /**
     * Ends a step of the schedule, and so sets the phase of the next.
     *
     * @param hit the target that the cursor has reached, or 0
     */
    void advance(int hit) {
        stepsInPhase++;
        stepsInRun++;
        switch (phase) {
            case Decision.MOVE -> {
                if (hit != 0 || stepsInPhase > maxMoveSteps) {
                    result = hit;
                    enter(RESULT);
                }
            }
            case RESULT -> {
                if (stepsInPhase >= resultSteps) {
                    if (++finishedInRun >= settings.mostTrials() || stepsInRun > minRunSteps) {
                        run.finish();
                    }
                    clear(run.isActive() ? Decision.REST : Decision.IDLE);
                }
            }
            default -> {}
        }
        // The step in which a run starts is only partly its own, so the lead-in has one more.
        if ((phase.equals(Decision.IDLE) && stepsInPhase > leadInSteps)
                || (phase.equals(Decision.REST) && stepsInPhase >= restSteps)) {
            run.beginTrial();
            target = nextTarget();
            enter(TARGET);
        }
        if (phase.equals(TARGET) && stepsInPhase >= targetSteps) {
            enter(Decision.MOVE);
        }
    }

    private boolean isInTrial() {
        return !phase.equals(Decision.IDLE) && !phase.equals(Decision.REST);
    }

    private int nextTarget() {
        int place = nextInOrder;
        nextInOrder = (nextInOrder + 1) % order.length;
        if (settings.sequence().isEmpty()) {
            int drawn = random.nextInt(place, order.length);
            int swapped = order[place];
            order[place] = order[drawn];
            order[drawn] = swapped;
        }
        return order[place];
    }

    private void clear(String next) {
        target = 0;
        result = 0;
        enter(next);
    }

    private void enter(String next) {
        phase = next;
        stepsInPhase = 0;
    }
}
