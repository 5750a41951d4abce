package org.cortiloop.drivers.parsing;

import java.math.BigDecimal;
import org.cortiloop.dsp.input.InputException;
import org.jspecify.annotations.Nullable;

/** Reads numbers from text the same way under every locale. */
public final class Numbers {
    private static final int MAX_LENGTH = 64;
    private static final int MAX_EXPONENT = 300;

    private Numbers() {}

    /** A finite number with a decimal point or comma and no grouping, or null. */
    public static @Nullable BigDecimal exact(String text) {
        String plain = text.strip().replace(',', '.').replace('\u2212', '-');
        if (plain.isEmpty() || plain.length() > MAX_LENGTH) {
            return null;
        }
        try {
            BigDecimal value = new BigDecimal(plain);
            return Math.abs((long) value.scale()) + value.precision() > MAX_EXPONENT ? null : value;
        } catch (NumberFormatException notANumber) {
            return null;
        }
    }

    /** As {@link #exact}, but NaN for what is no number. */
    public static double orNaN(String text) {
        BigDecimal value = exact(text);
        return value == null ? Double.NaN : value.doubleValue();
    }

    /** @param what the start of a sentence that names the place, such as "The header's record count" */
    public static BigDecimal require(String text, String what) {
        BigDecimal value = exact(text);
        if (value == null) {
            throw new InputException(
                    what + " is " + quote(text) + ", which is no number; correct it or export the file again.");
        }
        return value;
    }

    public static long requireWhole(String text, String what) {
        double value = require(text, what).doubleValue();
        if (value != Math.rint(value) || Math.abs(value) > 1e15) {
            throw new InputException(what + " is " + quote(text)
                    + ", which is no whole number of a likely size; correct it or export the file again.");
        }
        return (long) value;
    }

    /** A file's text, made short and harmless for a message. */
    public static String quote(String text) {
        String shown = text.strip();
        return "'" + (shown.length() > 40 ? shown.substring(0, 40) + "..." : shown).replaceAll("\\p{Cc}", "?") + "'";
    }
}
