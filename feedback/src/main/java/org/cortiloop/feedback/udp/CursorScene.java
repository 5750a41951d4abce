package org.cortiloop.feedback.udp;

import java.util.Arrays;
import org.cortiloop.drivers.amplifier.Cue;

/** A cursor and its targets in a square field, which runs from -1 to 1, rightwards and upwards. */
public final class CursorScene implements Scene {
    /** How a trial came out. */
    public enum Outcome {
        NONE("null"),
        HIT("\"hit\""),
        MISS("\"miss\"");

        private final String json;

        Outcome(String json) {
            this.json = json;
        }
    }

    /** A rectangle by its centre, or the ellipse in it. Only the goal is drawn boldly. */
    public static final class Target {
        public boolean shown;
        public boolean round;
        public double x, y, width, height;

        /** Places it, and shows it. */
        public void set(double centreX, double centreY, double newWidth, double newHeight, boolean isRound) {
            x = centreX;
            y = centreY;
            width = newWidth;
            height = newHeight;
            round = isRound;
            shown = true;
        }
    }

    public static final int MAX_TARGETS = 16;

    public boolean cursorShown;
    public double x, y;
    public double radius = 0.05;

    /** The index of the target to reach, or -1. A target that is to be followed may move. */
    public int goal = -1;

    public Outcome outcome = Outcome.NONE;

    private final Target[] targets = new Target[MAX_TARGETS];

    public CursorScene() {
        Arrays.setAll(targets, index -> new Target());
    }

    public Target target(int index) {
        return targets[index];
    }

    public void hideTargets() {
        for (Target target : targets) {
            target.shown = false;
        }
        goal = -1;
    }

    @Override
    public void fill(Cue cue) {
        cue.hasGoal = goal >= 0;
        cue.goalX = goal >= 0 ? targets[goal].x : 0;
        cue.goalY = goal >= 0 ? targets[goal].y : 0;
        cue.cursorX = x;
        cue.cursorY = y;
    }

    @Override
    public void writeTo(AsciiLine line, long sample) {
        line.add("{\"kind\":\"cursor\",\"shown\":").add(cursorShown);
        line.add(",\"x\":").addPosition(x).add(",\"y\":").addPosition(y);
        line.add(",\"radius\":").addPosition(radius);
        line.add(",\"outcome\":").add(outcome.json).add(",\"targets\":[");
        String separator = "";
        for (int index = 0; index < MAX_TARGETS; index++) {
            Target target = targets[index];
            if (target.shown) {
                line.add(separator).add("{\"x\":").addPosition(target.x);
                line.add(",\"y\":").addPosition(target.y);
                line.add(",\"width\":").addPosition(target.width);
                line.add(",\"height\":").addPosition(target.height);
                line.add(",\"round\":").add(target.round);
                line.add(",\"goal\":").add(index == goal).add("}");
                separator = ",";
            }
        }
        line.add("]}");
    }
}
