package org.cortiloop.server.analysis.report;

import java.nio.file.Path;
import org.cortiloop.server.plot.Numerals;
import org.jspecify.annotations.Nullable;

/** Numbers as a page shows them, with a dash for one that is missing. */
final class Shown {
    private Shown() {}

    static String seconds(@Nullable Double value) {
        return value == null ? Numerals.MISSING : Numerals.decimals(value, 2) + " s";
    }

    /** With an asterisk if it is below the level. */
    static String p(double p, double alpha) {
        return (p < 0.001 ? "< 0.001" : Numerals.decimals(p, 3)) + (p < alpha ? " *" : "");
    }

    /** The date and the minute of an ISO time. */
    static String time(String iso) {
        return iso.substring(0, Math.min(16, iso.length())).replace('T', ' ');
    }

    static String fileName(String path) {
        return String.valueOf(Path.of(path).toAbsolutePath().normalize().getFileName());
    }
}
