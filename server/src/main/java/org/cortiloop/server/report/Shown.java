package org.cortiloop.server.report;

import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Numbers as a page shows them, with a dash for one that is missing. */
final class Shown {
    static final String MISSING = "\u2013";

    private Shown() {}

    static String decimals(@Nullable Double value, int places) {
        return value == null || value.isNaN() ? MISSING : String.format(Locale.ROOT, "%." + places + "f", value);
    }

    static String percent(@Nullable Double share) {
        return share == null ? MISSING : Math.round(100 * share) + "%";
    }

    static String seconds(@Nullable Double value) {
        return value == null ? MISSING : decimals(value, 2) + " s";
    }

    /** With an asterisk if it is below the level. */
    static String p(double p, double alpha) {
        return (p < 0.001 ? "< 0.001" : decimals(p, 3)) + (p < alpha ? " *" : "");
    }

    /** The date and the minute of an ISO time. */
    static String time(String iso) {
        return iso.substring(0, Math.min(16, iso.length())).replace('T', ' ');
    }

    static String fileName(String path) {
        return String.valueOf(Path.of(path).toAbsolutePath().normalize().getFileName());
    }
}
