package org.cortiloop.drivers.amplifier;

/** What the patient sees and is asked to do, for a simulated one to act on. It is lent for a call: copy what you keep. */
public final class Cue {
    /** Whether the phase is one of movement. */
    public boolean move;

    /** Whether the hand on the screen is opening. */
    public boolean handMoves;

    /** The side that an arrow asks for: -1 is left, 1 is right, and 0 neither. */
    public int side;

    /** Whether the screen shows a place to go to. */
    public boolean hasGoal;

    /** Positions on the screen run from -1 to 1, rightwards and upwards. */
    public double goalX, goalY, cursorX, cursorY;

    public static Cue of(boolean move) {
        Cue cue = new Cue();
        cue.move = move;
        return cue;
    }
}
