package org.cortiloop.drivers.bci2000;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.dsp.expression.Expression;
import org.cortiloop.dsp.input.InputException;

/**
 * A parameter's number with its unit: {@code 256Hz}, {@code 0.1muV}, {@code 1/2s}, {@code 2:30}.
 *
 * @param unit with its prefix; empty for a bare number
 */
public record Quantity(double number, String unit) {
    private static final Pattern CLOCK_TIME =
            Pattern.compile("(?:(\\d{1,6}):)?(\\d{1,6}):(\\d{1,2}(?:\\.\\d{1,9})?)s?");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("[-+]?\\d+,\\d+(?:[eE][-+]?\\d+)?");
    private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");
    private static final Map<String, Integer> PREFIX_EXPONENTS = Map.ofEntries(
            Map.entry("f", -15),
            Map.entry("p", -12),
            Map.entry("n", -9),
            Map.entry("mu", -6),
            Map.entry("u", -6),
            Map.entry("\u00B5", -6),
            Map.entry("\u03BC", -6),
            Map.entry("m", -3),
            Map.entry("", 0),
            Map.entry("k", 3),
            Map.entry("M", 6),
            Map.entry("G", 9),
            Map.entry("T", 12));

    /** @param what the start of a sentence that names the parameter */
    static Quantity parse(String text, String what) {
        return of(text).orElseThrow(() -> new InputException(
                what + " is " + Numbers.quote(text) + ", which is no number; correct it in the header."));
    }

    /** Empty if the text is no finite number, or if its comma could mark decimals as well as thousands. */
    public static Optional<Quantity> of(String text) {
        Matcher clock = CLOCK_TIME.matcher(text);
        if (clock.matches()) {
            double minutes =
                    (clock.group(1) == null ? 0 : 60 * Numbers.orNaN(clock.group(1))) + Numbers.orNaN(clock.group(2));
            return Optional.of(new Quantity(60 * minutes + Numbers.orNaN(clock.group(3)), "s"));
        }
        int end = text.length();
        while (end > 0 && !text.startsWith("0x") && isOfUnit(text.charAt(end - 1))) {
            end--;
        }
        String formula = text.substring(0, end).replace('\u2212', '-');
        if (formula.isBlank() || MAYBE_THOUSANDS.matcher(formula).matches()) {
            return Optional.empty();
        }
        try {
            double number =
                    DECIMAL_COMMA.matcher(formula).matches() ? Numbers.orNaN(formula) : Expression.constant(formula);
            return Double.isFinite(number) ? Optional.of(new Quantity(number, text.substring(end))) : Optional.empty();
        } catch (InputException malformed) {
            return Optional.empty();
        }
    }

    /**
     * The number in a unit such as microvolts ({@code "V", -6}), or NaN if it measures something else. A bare number is
     * taken to be in that unit.
     */
    public double in(String symbol, int exponent) {
        if (unit.isEmpty()) {
            return number;
        }
        int prefixLength = unit.length() - symbol.length();
        // Only the prefix needs its case: m is milli, and M is mega.
        Integer own = unit.regionMatches(true, prefixLength, symbol, 0, symbol.length())
                ? PREFIX_EXPONENTS.get(unit.substring(0, prefixLength))
                : null;
        return own == null
                ? Double.NaN
                : BigDecimal.valueOf(number).scaleByPowerOfTen(own - exponent).doubleValue();
    }

    private static boolean isOfUnit(char character) {
        return Character.isLetter(character) || character == '\u00B0' || character == '%';
    }
}
