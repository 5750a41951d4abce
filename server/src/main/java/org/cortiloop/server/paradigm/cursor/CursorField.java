package org.cortiloop.server.paradigm.cursor;

import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.feedback.udp.CursorScene;
import org.cortiloop.feedback.udp.Decision;

/** Where the cursor is, what it touches, and how the patient sees both. */
final class CursorField {
    private static final double HALF = CursorSettings.FIELD / 2;
    private static final double MAX_COUNT = 4095;

    final CursorScene scene = new CursorScene();

    private final double[] start;
    private final double[] position;
    private final double[][] centres;
    private final double[][] sizes;
    private final double radius;
    private final double wayPerStep;
    private final boolean round;
    private final boolean anyTarget;

    CursorField(CursorSettings settings) {
        CursorSettings.Pointer cursor = settings.cursor();
        start = IntStream.range(0, CursorSettings.AXES)
                .mapToDouble(cursor::startOn)
                .toArray();
        position = start.clone();
        centres =
                settings.targets().stream().map(target -> numbers(target.at())).toArray(double[][]::new);
        sizes = settings.targets().stream()
                .map(target -> numbers(target.size()))
                .toArray(double[][]::new);
        radius = cursor.width() / 2;
        wayPerStep = HALF * settings.features().stepMs() / (1000 * cursor.travelS());
        round = cursor.shape() == CursorSettings.Shape.ROUND;
        anyTarget = settings.trials().anyTarget();
        scene.radius = radius / HALF;
    }

    void returnToStart() {
        System.arraycopy(start, 0, position, 0, start.length);
    }

    void move(double[] speeds) {
        for (int axis = 0; axis < position.length; axis++) {
            double moved = position[axis] + speeds[axis] * wayPerStep;
            position[axis] = Math.max(radius, Math.min(CursorSettings.FIELD - radius, moved));
        }
    }

    /** The position in BCI2000's counts, 0 to 4095. */
    double countOn(int axis) {
        return Math.floor(position[axis] * MAX_COUNT / CursorSettings.FIELD);
    }

    /** The number of the target that ends this trial by being touched, or 0. */
    int hit(int goal) {
        if (touches(goal - 1)) {
            return goal;
        }
        for (int target = 0; anyTarget && target < centres.length; target++) {
            if (touches(target)) {
                return target + 1;
            }
        }
        return 0;
    }

    /** Until the cursor {@code hasMoved} in this trial, it stands at the start. */
    void show(CursorTrials trials, boolean hasMoved) {
        boolean over = trials.phase().equals(CursorTrials.RESULT);
        scene.cursorShown = over || trials.phase().equals(Decision.MOVE);
        double[] shown = hasMoved ? position : start;
        scene.x = shown[0] / HALF - 1;
        scene.y = shown[1] / HALF - 1;
        scene.outcome = !over
                ? CursorScene.Outcome.NONE
                : trials.result() == trials.target() ? CursorScene.Outcome.HIT : CursorScene.Outcome.MISS;
        scene.hideTargets();
        int goal = trials.target() - 1;
        if (goal >= 0 && goal < centres.length) {
            scene.goal = 0;
            place(0, goal);
            for (int target = 0, slot = 1;
                    anyTarget && target < centres.length && slot < CursorScene.MAX_TARGETS;
                    target++) {
                if (target != goal) {
                    place(slot++, target);
                }
            }
        }
    }

    private void place(int slot, int target) {
        double[] centre = centres[target];
        scene.target(slot)
                .set(
                        centre[0] / HALF - 1,
                        centre[1] / HALF - 1,
                        sizes[target][0] / HALF,
                        sizes[target][1] / HALF,
                        false);
    }

    private boolean touches(int target) {
        double squares = 0;
        for (int axis = 0; axis < centres[target].length; axis++) {
            double gap = Math.max(0, Math.abs(position[axis] - centres[target][axis]) - sizes[target][axis] / 2);
            squares = round ? squares + gap * gap : Math.max(squares, gap * gap);
        }
        return squares <= radius * radius;
    }

    private static double[] numbers(List<Double> list) {
        return list.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
