package org.cortiloop.feedback.udp;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one step decided. The loop reuses one instance, so a receiver copies what it keeps. */
public final class Decision {
    /** A column, by the name that BCI2000 gives it. */
    public record NamedState(String name, int column) {}

    public static final String IDLE = "idle";
    public static final String MOVE = "move";
    public static final String REST = "rest";

    public static final int MAX_COLUMNS = 16;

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
    /** Whether an outage has fallen into that trial, or its cue never ended. It is then not scored. */
    public boolean broken;
    /** Whether the step only repeats the one before, because of a stimulus. It is no evidence of anything. */
    public boolean held;
    /** Whether the watch doubts the signal, or has yet to learn it. Feedback goes on, but no stimulus may be given. */
    public boolean suspect;
    /** Above 0, it asks for a stimulus of this amplitude now. */
    public double pulseMa;
    /** The amplitude of the next request, which takes a quarter of a second to load; 0 for none. */
    public double nextPulseMa;

    /** The names of the paradigm's further numbers, in ASCII letters, digits and underscores. */
    public List<String> columnNames = List.of();

    /** Those numbers, in the first places; NaN for one that has no value in this step. */
    public final double[] columns = new double[MAX_COLUMNS];

    /** For a task that BCI2000 has too: what its receivers get, in this order, in place of the columns and the value. */
    public List<NamedState> namedStates = List.of();

    /** Null shows the hand. It is lent on the loop's thread, and so no copy has it. */
    public @Nullable Scene scene;

    public void copyFrom(Decision other) {
        columnNames = other.columnNames;
        System.arraycopy(other.columns, 0, columns, 0, columnNames.size());
        namedStates = other.namedStates;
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
        broken = other.broken;
        held = other.held;
        suspect = other.suspect;
        pulseMa = other.pulseMa;
        nextPulseMa = other.nextPulseMa;
    }
}
