package org.cortiloop.drivers.parsing;

import java.math.BigDecimal;
import org.cortiloop.dsp.input.InputException;
import org.jspecify.annotations.Nullable;

/** Reads numbers from text the same way under every locale. */
public final class Numbers {
    private static final int EXACT_DIGITS = 15;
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
        double quick = plainDecimal(text);
        if (!Double.isNaN(quick) || text.isEmpty()) {
            return quick;
        }
        BigDecimal value = exact(text);
        return value == null ? Double.NaN : value.doubleValue();
    }

    /** The commonest form, without allocating: so few digits that one division is exact to the last bit. Else NaN. */
    private static double plainDecimal(String text) {
        boolean negative = text.startsWith("-");
        long digits = 0;
        int count = 0;
        double divisor = 0;
        for (int i = negative ? 1 : 0; i < text.length(); i++) {
            char next = text.charAt(i);
            if (next >= '0' && next <= '9' && ++count <= EXACT_DIGITS) {
                digits = digits * 10 + (next - '0');
                divisor *= 10;
            } else if ((next == '.' || next == ',') && divisor == 0) {
                divisor = 1;
            } else {
                return Double.NaN;
            }
        }
        return count == 0 ? Double.NaN : (negative ? -digits : digits) / Math.max(1, divisor);
    }

    /** The number, or an error that starts with {@code what}, such as "The record count". */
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
