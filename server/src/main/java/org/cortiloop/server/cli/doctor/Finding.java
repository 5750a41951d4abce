package org.cortiloop.server.cli.doctor;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of one check.
 *
 * @param remedy null only if all is well
 */
record Finding(
        String check, Status status, String found, @Nullable String remedy) {
    enum Status {
        OK,
        /** It matters only to those who need that device or feature. */
        NOTE,
        /** Sessions run, but may be slow or cut short. */
        WARNING,
        /** No session can run. */
        PROBLEM;

        @JsonValue
        String spelling() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Finding ok(String check, String found) {
        return new Finding(check, Status.OK, found, null);
    }

    /** This finding if the condition does not hold, and otherwise a worse one. */
    Finding unless(boolean condition, Status worse, String remedy) {
        return condition ? new Finding(check, worse, found, remedy) : this;
    }

    String describe() {
        String row = "%-8s %-13s %s";
        return String.format(Locale.ROOT, row, status.spelling(), check, found)
                + (remedy == null ? "" : "\n" + String.format(Locale.ROOT, row, "", "", remedy));
    }
}
