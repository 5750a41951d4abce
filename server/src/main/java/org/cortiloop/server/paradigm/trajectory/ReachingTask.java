package org.cortiloop.server.paradigm.trajectory;

import java.util.BitSet;
import java.util.Objects;
import java.util.Random;
import org.cortiloop.feedback.udp.CursorScene;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.paradigm.kit.RunState;

/**
 * The trials, counted in steps. Each has a movement and then shows its result; a centre-out trial, and the first after a
 * start or a pause, begins with a rest at the centre. In a followed trial a guide makes the movement.
 */
final class ReachingTask implements RunState.Listener {
    private static final String RESULT = "result";
    private static final double RESULT_S = 0.5;
    private static final double GUIDE_SIZE = 0.16;
    /** Seeds that lie close together begin with the same draws. */
    private static final long SEED_STRIDE = 0x9E3779B97F4A7C15L;

    private final RunState run;
    private final TrajectorySettings.Task settings;
    private final long seed;
    private final boolean controllable;
    private final double stepS;
    private final TargetLayout circle;
    private final TargetLayout grid;
    private final Random random;
    private final CursorScene scene = new CursorScene();
    /** The targets that the guide has visited in this round. */
    private final BitSet visited = new BitSet();

    private TargetLayout places;
    private String phase = Decision.IDLE;
    private boolean followed;
    private int trialsDone;
    private int steps;
    private int target;
    /** Under the cursor when a selection began, and so not to be chosen. */
    private int origin;

    private int dwellingOn;
    private int dwellSteps;
    private double guideX, guideY, fromX, fromY;

    /** The patient steers in so many dimensions: none without a model. */
    ReachingTask(RunState run, TrajectorySettings.Task settings, int dimensions, double stepMs, long seed) {
        boolean line = dimensions == 1;
        int count = Objects.requireNonNullElse(settings.targets(), line ? 2 : 8);
        this.run = run;
        this.settings = settings;
        controllable = dimensions > 0;
        stepS = stepMs / 1000;
        circle = new TargetLayout(
                count, settings.targetSize(), settings.kind() != TrajectorySettings.Kind.TARGET_SELECTION, line);
        grid = settings.kind() == TrajectorySettings.Kind.CENTRE_OUT
                ? circle
                : new TargetLayout(count, settings.targetSize(), false, line);
        places = circle;
        this.seed = seed;
        random = new Random(seed);
        run.addListener(this);
    }

    /** A change of settings begins a task in mid-session, which is not to deal the first one's targets again. */
    void beginsAt(long sample) {
        random.setSeed(seed + sample * SEED_STRIDE);
    }

    @Override
    public void beginRun(long sample) {
        trialsDone = 0;
    }

    @Override
    public void leadIn(long sample) {
        guideX = 0;
        guideY = 0;
        beginTrialOrFinish();
    }

    /** The trial is made up for, since only those that came to their end are counted. */
    @Override
    public void breakOff(long sample) {
        phase = Decision.IDLE;
    }

    /**
     * Fills in all that the task decides.
     *
     * @param x with {@code y}, where the patient has steered the cursor
     */
    void step(double x, double y, Decision decision) {
        moveOn(x, y);
        boolean moving = phase.equals(Decision.MOVE);
        boolean idle = phase.equals(Decision.IDLE);
        // The patient is not to lose a trial to the amplifier.
        steps += !idle && (decision.valid || followed || !moving) ? 1 : 0;
        boolean atTarget = moving || phase.equals(RESULT);
        double goalX = atTarget ? places.xs[target] : 0;
        double goalY = atTarget ? places.ys[target] : 0;
        if (followed && !idle) {
            guide(goalX, goalY);
            goalX = guideX;
            goalY = guideY;
        }
        scene.x = followed && !idle ? guideX : x;
        scene.y = followed && !idle ? guideY : y;
        run.label(decision, phase);
        decision.scored = !followed && !idle;
        decision.on = moving && !followed && decision.valid && places.at(x, y) == target;
        decision.scene = scene;
        ReachingColumn.X.set(decision, scene.x);
        ReachingColumn.Y.set(decision, scene.y);
        ReachingColumn.GOAL_X.set(decision, idle ? Double.NaN : goalX);
        ReachingColumn.GOAL_Y.set(decision, idle ? Double.NaN : goalY);
        ReachingColumn.TARGET.set(decision, atTarget ? target + 1 : Double.NaN);
        ReachingColumn.CHOICES.set(decision, moving && !followed ? choices() : Double.NaN);
        show(idle, atTarget);
        ReachingColumn.SELECTED.set(decision, moving ? judge(x, y, decision.valid) : Double.NaN);
    }

    private void moveOn(double x, double y) {
        if (phase.equals(Decision.REST) && lasted(steps, settings.restS())) {
            beginMovement(x, y);
        } else if (phase.equals(RESULT) && lasted(steps, RESULT_S)) {
            beginTrialOrFinish();
            if (run.isActive() && !isCentreOut()) {
                beginMovement(x, y);
            }
        }
    }

    private void beginTrialOrFinish() {
        if (trialsDone >= settings.trials()) {
            run.finish();
            phase = Decision.IDLE;
            return;
        }
        run.beginTrial();
        followed = !controllable || trialsDone < settings.followTrials();
        TargetLayout next = isCentreOut() ? circle : grid;
        if (next != places) {
            visited.clear();
        }
        places = next;
        scene.outcome = CursorScene.Outcome.NONE;
        begin(Decision.REST);
    }

    /** The guide visits all targets in turn. In control each draw is free, so that chance is exactly one in the choices. */
    private void beginMovement(double x, double y) {
        origin = isCentreOut() ? TargetLayout.NONE : places.at(followed ? guideX : x, followed ? guideY : y);
        boolean originLeft = origin != TargetLayout.NONE && !visited.get(origin);
        if (!followed || visited.cardinality() + (originLeft ? 1 : 0) >= places.count()) {
            visited.clear();
        }
        do {
            target = random.nextInt(places.count());
        } while (target == origin || visited.get(target));
        visited.set(target);
        dwellSteps = 0;
        begin(Decision.MOVE);
    }

    private void begin(String next) {
        phase = next;
        steps = 0;
        fromX = guideX;
        fromY = guideY;
    }

    /** On a path of least jerk, as a hand reaches. */
    private void guide(double toX, double toY) {
        double travelS =
                phase.equals(Decision.REST) ? Math.min(settings.travelS(), settings.restS()) : settings.travelS();
        double time = phase.equals(RESULT) ? 1 : Math.min(1, steps * stepS / travelS);
        double way = time * time * time * (10 + time * (6 * time - 15));
        guideX = toX - (1 - way) * (toX - fromX);
        guideY = toY - (1 - way) * (toY - fromY);
    }

    /** Returns the number of the selected target, 0 if time is up, or NaN while the movement goes on. */
    private double judge(double x, double y, boolean valid) {
        int under = valid ? places.at(x, y) : TargetLayout.NONE;
        dwellSteps = under == TargetLayout.NONE || under == origin ? 0 : under == dwellingOn ? dwellSteps + 1 : 1;
        dwellingOn = under;
        int selected;
        if (followed && lasted(steps, settings.travelS() + settings.holdS())) {
            selected = target;
        } else if (!followed && lasted(dwellSteps, settings.holdS())) {
            selected = under;
        } else if (!followed && lasted(steps, settings.timeoutS())) {
            selected = TargetLayout.NONE;
        } else {
            return Double.NaN;
        }
        if (!followed) {
            scene.outcome = selected == target ? CursorScene.Outcome.HIT : CursorScene.Outcome.MISS;
        }
        trialsDone++;
        begin(RESULT);
        return selected + 1;
    }

    private void show(boolean idle, boolean atTarget) {
        int extra = places.count();
        scene.hideTargets();
        scene.cursorShown = !idle && !followed;
        if (idle) {
            scene.outcome = CursorScene.Outcome.NONE;
            return;
        }
        places.show(scene);
        scene.goal = atTarget && !followed ? target : extra;
        if (followed) {
            scene.target(extra).set(guideX, guideY, GUIDE_SIZE, GUIDE_SIZE, true);
        } else if (!atTarget) {
            scene.target(extra).set(0, 0, settings.targetSize(), settings.targetSize(), true);
        }
    }

    private int choices() {
        return places.count() - (origin == TargetLayout.NONE ? 0 : 1);
    }

    private boolean isCentreOut() {
        return settings.kind() == TrajectorySettings.Kind.CENTRE_OUT
                || (settings.kind() == TrajectorySettings.Kind.BOTH && 2 * trialsDone < settings.trials());
    }

    private boolean lasted(int stepCount, double seconds) {
        return stepCount * stepS >= seconds - 1e-9;
    }
}
