package org.cortiloop.server.intensity;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** Numbers for people. */
final class Figures {
    private Figures() {}

    /** To three significant digits, with the unit if there is one. */
    static String of(double value, String unit) {
        if (!Double.isFinite(value)) {
            return "\u2013";
        }
        return (Words.number(BigDecimal.valueOf(value)
                                .round(new java.math.MathContext(3))
                                .doubleValue())
                        + " " + unit)
                .strip();
    }

    static String r2(double value) {
        return String.format(Locale.ROOT, "%.2f", value);
    }

    static String list(double[] values, String unit) {
        return (Words.list(Arrays.stream(values).mapToObj(Words::number).toList()) + " " + unit).strip();
    }

    /** JSON has no NaN. */
    static @Nullable Double orNull(double value) {
        return Double.isFinite(value) ? value : null;
    }
}
