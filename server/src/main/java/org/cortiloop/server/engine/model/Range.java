package org.cortiloop.server.engine.model;

import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.dsp.input.InputException;

/** A stretch as users type it, {@code FROM:TO}. It holds its start but not its end. */
public record Range(double from, double to) {
    public static final Range ALL = new Range(0, Double.POSITIVE_INFINITY);

    /** An empty start is 0, and an empty end is infinite. Throws {@link InputException} that names the flag. */
    public static Range parse(String flag, String text) {
        String[] ends = text.split(":", -1);
        if (ends.length == 2) {
            double from = ends[0].isBlank() ? 0 : Numbers.orNaN(ends[0].strip());
            double to = ends[1].isBlank() ? Double.POSITIVE_INFINITY : Numbers.orNaN(ends[1].strip());
            if (from >= 0 && to > from) {
                return new Range(from, to);
            }
        }
        throw new InputException(flag + " must be FROM:TO with 0 <= FROM < TO, such as 5:155, not '" + text + "'.");
    }

    public boolean holds(double value) {
        return value >= from && value < to;
    }
}
