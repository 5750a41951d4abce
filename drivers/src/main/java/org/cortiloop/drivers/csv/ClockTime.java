package org.cortiloop.drivers.csv;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.drivers.parsing.Numbers;

/** Times of day in a time column, with or without an ISO date: {@code 2024-01-02 10:00:00.004}. */
final class ClockTime {
    private static final Pattern FORM = Pattern.compile(
            "(?:(\\d{4}-\\d\\d-\\d\\d)[T ])?(\\d{1,2}):(\\d\\d):(\\d\\d(?:[.,]\\d{1,9})?)(?:Z|[-+]\\d\\d:?\\d\\d)?");

    private ClockTime() {}

    /** Seconds from an arbitrary origin, or NaN. */
    static double seconds(String cell) {
        Matcher parts = FORM.matcher(cell);
        if (!parts.matches()) {
            return Double.NaN;
        }
        try {
            long day =
                    parts.group(1) == null ? 0 : LocalDate.parse(parts.group(1)).toEpochDay();
            return day * 86_400.0
                    + Integer.parseInt(parts.group(2)) * 3600
                    + Integer.parseInt(parts.group(3)) * 60
                    + Numbers.orNaN(parts.group(4));
        } catch (DateTimeException impossible) {
            return Double.NaN;
        }
    }
}
