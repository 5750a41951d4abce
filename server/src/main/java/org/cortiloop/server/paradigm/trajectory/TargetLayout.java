package org.cortiloop.server.paradigm.trajectory;

import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.feedback.udp.CursorScene;

/** Where a task's targets lie: round ones on a circle, or square ones on a grid. */
final class TargetLayout {
    static final int NONE = -1;
    /** How far out the outermost centres lie. */
    static final double REACH = 0.7;

    final double[] xs;
    final double[] ys;

    private final double size;
    private final boolean round;

    /** Throws {@link InputException} if targets would overlap. With one dimension, all lie on a line. */
    TargetLayout(int count, double size, boolean round, boolean oneDimension) {
        this.size = size;
        this.round = round;
        xs = new double[count];
        ys = new double[count];
        int columns = oneDimension ? count : (int) Math.ceil(Math.sqrt(count));
        int rows = (count + columns - 1) / columns;
        double pitch = 2 * REACH / (columns - 1);
        for (int i = 0; i < count; i++) {
            if (round && !oneDimension) {
                xs[i] = tidy(REACH * StrictMath.cos(2 * Math.PI * i / count));
                ys[i] = tidy(REACH * StrictMath.sin(2 * Math.PI * i / count));
            } else {
                int row = i / columns;
                int inRow = Math.min(columns, count - row * columns);
                xs[i] = tidy(pitch * (i % columns - (inRow - 1) / 2.0));
                ys[i] = tidy(pitch * ((rows - 1) / 2.0 - row));
            }
        }
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < i; j++) {
                if (distance(xs[i] - xs[j], ys[i] - ys[j]) < size) {
                    throw InputException.forKey(
                            "task.targets",
                            count + " targets of size " + Words.number(size)
                                    + " would overlap; lower task.targets or task.targetSize.");
                }
            }
        }
        if (round && at(0, 0) != NONE) {
            throw InputException.forKey("task.targets", "A target would cover the centre; make task.targets even.");
        }
    }

    int count() {
        return xs.length;
    }

    /** The target that holds this point, or {@link #NONE}. */
    int at(double x, double y) {
        for (int i = 0; i < xs.length; i++) {
            if (distance(x - xs[i], y - ys[i]) <= size / 2) {
                return i;
            }
        }
        return NONE;
    }

    void show(CursorScene scene) {
        for (int i = 0; i < xs.length; i++) {
            scene.target(i).set(xs[i], ys[i], size, size, round);
        }
    }

    static double length(double across, double up) {
        return Math.sqrt(across * across + up * up);
    }

    /** In the measure under which a target is a ball. */
    private double distance(double across, double up) {
        return round ? length(across, up) : Math.max(Math.abs(across), Math.abs(up));
    }

    /** Keeps 4e-17 out of the files. */
    private static double tidy(double position) {
        return (double) Math.round(position * 1e6) / 1e6;
    }
}
