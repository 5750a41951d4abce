package org.cortiloop.server.paradigm.cursor;

import java.util.SplittableRandom;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;

/** Moves through runs, trials and phases in whole steps: by the schedule, or as recorded states say. */
final class CursorTrials {
    /** The target is shown, and the cursor not yet. */
    static final String TARGET = "target";
    /** The outcome is shown. */
    static final String RESULT = "result";

    private final CursorSettings.Trials settings;
    private final SplittableRandom random;
    private final int[] order;
    private final long leadInSteps;
    private final long targetSteps;
    private final long maxMoveSteps;
    private final long resultSteps;
    private final long restSteps;
    private final long minRunSteps;
    private String phase = Decision.IDLE;
    private long stepsInPhase;
    private long stepsInRun;
    private int nextInOrder;
    private int finishedInRun;
    private boolean running;
    private boolean paused;
    private int runs;
    private int trial;
    private int target;
    private int result;

    CursorTrials(CursorSettings all, long seed) {
        settings = all.trials();
        random = new SplittableRandom(seed);
        order = all.cuedTargets();
        leadInSteps = all.stepsWithin(settings.leadInS());
        targetSteps = all.stepsWithin(settings.targetS());
        maxMoveSteps = all.stepsWithin(settings.maxMoveS());
        resultSteps = all.stepsWithin(settings.resultS());
        restSteps = all.stepsWithin(settings.restS());
        Double minRunS = settings.minRunS();
        minRunSteps = minRunS == null ? Long.MAX_VALUE : all.stepsWithin(minRunS);
    }

    String phase() {
        return phase;
    }

    int run() {
        return running ? runs : 0;
    }

    /** Whether a run is going, and not held. */
    boolean isActive() {
        return running && !paused;
    }

    int trial() {
        return trial;
    }

    /** The number of the target that is asked for, or 0. */
    int target() {
        return target;
    }

    /** While the outcome is shown, the number of the target that was hit; else 0. */
    int result() {
        return result;
    }

    /** Takes an operator's command, and returns whether a run begins with it. */
    boolean onCommand(Event event) {
        if (event.is(Event.START) && !running) {
            running = true;
            paused = false;
            runs++;
            stepsInRun = 0;
            finishedInRun = 0;
            nextInOrder = 0;
            clear(Decision.IDLE);
            return true;
        }
        if (running && (event.is(Event.STOP) || event.is(Event.PAUSE) || (paused && event.is(Event.RESUME)))) {
            running = !event.is(Event.STOP);
            paused = event.is(Event.PAUSE);
            clear(Decision.IDLE);
        }
        return false;
    }

    /** Takes on what was recorded for the step that is ending. */
    void follow(int targetCode, boolean feedback, int resultCode) {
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
        trial += isInTrial() && (!sameTrial || again) ? 1 : 0;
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
                    running = ++finishedInRun < settings.mostTrials() && stepsInRun <= minRunSteps;
                    clear(running ? Decision.REST : Decision.IDLE);
                }
            }
            default -> {}
        }
        // The step in which a run starts is only partly its own, so the lead-in has one more.
        if ((phase.equals(Decision.IDLE) && stepsInPhase > leadInSteps)
                || (phase.equals(Decision.REST) && stepsInPhase >= restSteps)) {
            trial++;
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
