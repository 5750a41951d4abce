package org.cortiloop.server.engine.trials;

/** Counts one movement's steps for the paper's measures. Only a step that is valid and not held is evidence. */
public final class VideoCount {
    private int steps;
    private int invalidSteps;
    private int heldSteps;
    private int onSteps;
    private int stretches;
    private boolean wasOn;

    /** A hold neither ends a stretch of video nor lengthens it. */
    public void add(boolean valid, boolean held, boolean on) {
        steps++;
        invalidSteps += valid ? 0 : 1;
        heldSteps += held ? 1 : 0;
        if (!held) {
            onSteps += on ? 1 : 0;
            stretches += on && !wasOn ? 1 : 0;
            wasOn = on;
        }
    }

    /** False if most steps were invalid, or none was evidence. */
    public boolean suffices() {
        return 2 * invalidSteps <= steps && invalidSteps + heldSteps < steps;
    }

    public int heldSteps() {
        return heldSteps;
    }

    public int onSteps() {
        return onSteps;
    }

    public int stretches() {
        return stretches;
    }

    /** Of the steps that are evidence; 0 if there is none. */
    public double share() {
        return onSteps == 0 ? 0 : (double) onSteps / (steps - invalidSteps - heldSteps);
    }

    /** The mean length of a stretch, if there was any video. */
    public double stretchS(double stepS) {
        return onSteps * stepS / stretches;
    }
}
