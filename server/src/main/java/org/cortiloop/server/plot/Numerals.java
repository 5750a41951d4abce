package org.cortiloop.server.plot;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** How every result and report writes its numbers. One that is absent or not finite shows as a dash. */
public final class Numerals {
    public static final String MISSING = "\u2013";

    private Numerals() {}

    /** What rounds to 0 has no sign. */
    public static String decimals(@Nullable Double value, int places) {
        return value == null || !Double.isFinite(value)
                ? MISSING
                : String.format(Locale.ROOT, "%." + places + "f", value).replaceFirst("^-(?=[0.]+$)", "");
    }

    public static String percent(@Nullable Double share) {
        return share == null || !Double.isFinite(share) ? MISSING : Math.round(100 * share) + "%";
    }

    /** For a sentence: "p = 0.012", or "p < 0.001". */
    public static String chance(double p) {
        return p < 0.001 ? "p < 0.001" : "p = " + decimals(p, 3);
    }

    public static String threeDigits(double value) {
        return Double.isFinite(value)
                ? Words.number(
                        BigDecimal.valueOf(value).round(new MathContext(3)).doubleValue())
                : MISSING;
    }

    /** For JSON, which has no NaN. */
    public static @Nullable Double orNull(double value) {
        return Double.isFinite(value) ? value : null;
    }
}
