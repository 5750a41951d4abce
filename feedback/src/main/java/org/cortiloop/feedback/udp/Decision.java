package org.cortiloop.feedback.udp;

/** What one step decided. The loop reuses one instance, so a receiver copies what it keeps. */
public final class Decision {
    public static final String IDLE = "idle";
    public static final String MOVE = "move";
    public static final String REST = "rest";

    /** The step's number, from 1 at the stream's start. */
    public long seq;
    /** How many samples had arrived by the end of the step's window. */
    public long sample;
    /** In ASCII letters. */
    public String phase = IDLE;

    public double score;
    public double value;
    /** What the value has to exceed. It is shown, and neither sent nor stored. */
    public double threshold;

    public boolean intent;
    public boolean on;
    public boolean valid;
    /** The run in progress, from 1; 0 between runs. */
    public int run;
    /** The latest trial, counted from 1 through the whole session. */
    public int trial;
    /** Whether that trial counts for the measures. */
    public boolean scored;
    /** Above 0, it asks for a stimulus of this amplitude now. */
    public double pulseMa;
    /** The amplitude of the next request, which takes a quarter of a second to load; 0 for none. */
    public double nextPulseMa;

    public void copyFrom(Decision other) {
        seq = other.seq;
        sample = other.sample;
        phase = other.phase;
        score = other.score;
        value = other.value;
        threshold = other.threshold;
        intent = other.intent;
        on = other.on;
        valid = other.valid;
        run = other.run;
        trial = other.trial;
        scored = other.scored;
        pulseMa = other.pulseMa;
        nextPulseMa = other.nextPulseMa;
    }
}
