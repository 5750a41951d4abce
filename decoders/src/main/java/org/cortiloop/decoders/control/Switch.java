package org.cortiloop.decoders.control;

/** Flips only after a number of consecutive steps that ask for the other state. It starts off. */
public final class Switch {
    private final int consecutive;
    private int against;
    private boolean on;

    public Switch(int consecutive) {
        this.consecutive = consecutive;
    }

    /** Takes one step's wish, and returns the state after it. */
    public boolean update(boolean wantsOn) {
        against = wantsOn == on ? 0 : against + 1;
        if (against == consecutive) {
            on = wantsOn;
            against = 0;
        }
        return on;
    }

    public boolean isOn() {
        return on;
    }

    public void turnOff() {
        on = false;
        against = 0;
    }
}
