package org.cortiloop.server.paradigm.cursor;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.cortiloop.drivers.bci2000.StateValue;
import org.cortiloop.dsp.expression.Expression;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Marker;

/** The numbers that conditions are about, under BCI2000's names. As there, a step sees them as they were at its first sample. */
final class CursorStates {
    static final int RUNNING = 0, TARGET = 1, FEEDBACK = 2, RESULT = 3, PAUSED = 4;
    /** The places of the first of three. */
    static final int CURSOR = 5, SIGNAL = 8;

    static final List<String> OWN = List.of(
            "Running",
            "TargetCode",
            "Feedback",
            "ResultCode",
            "PauseApplication",
            "CursorPosX",
            "CursorPosY",
            "CursorPosZ",
            "Signal(1,1)",
            "Signal(2,1)",
            "Signal(3,1)");

    final double[] values;

    private final Map<String, Integer> places = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final double[] marked;

    CursorStates(List<String> further) {
        Stream.concat(OWN.stream(), further.stream()).forEach(name -> places.putIfAbsent(name, places.size()));
        values = new double[places.size()];
        marked = new double[places.size()];
    }

    /** Throws {@link InputException} if the condition is malformed, or names a state that there is not. */
    Expression compile(String condition) {
        return Expression.compile(condition, name -> {
            Integer place = places.get(name);
            if (place == null) {
                throw InputException.forKey(
                        "control.states",
                        "The condition '" + condition + "' names " + name + "; did you mean "
                                + Words.nearest(name, places.keySet())
                                + "? If markers set it, list it under control.states.");
            }
            return place;
        });
    }

    /** Takes note of a marker such as {@code Feedback=1}, and passes over any other. */
    void onMarker(Marker marker) {
        StateValue.in(marker).ifPresent(state -> {
            Integer place = places.get(state.name());
            if (place != null) {
                marked[place] = (double) state.value();
            }
        });
    }

    /** Sets all to what the markers so far say; the task then puts in its own. */
    void beginStep() {
        System.arraycopy(marked, 0, values, 0, values.length);
    }
}
