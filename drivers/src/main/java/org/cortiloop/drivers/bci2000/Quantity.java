package org.cortiloop.drivers.bci2000;

import java.math.BigDecimal;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.dsp.input.InputException;

/**
 * A parameter's number with its unit: {@code 256Hz}, {@code 0.1muV}, {@code 1/2s}.
 *
 * @param unit with its prefix; empty for a bare number
 */
record Quantity(double number, String unit) {
    private static final String NUMBER = "[-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?";
    private static final Pattern FORM =
            Pattern.compile("(" + NUMBER + ")(?:([*/])(" + NUMBER + "))?([\\p{L}\u00B0%]*)");
    private static final Map<String, Integer> PREFIX_EXPONENTS = Map.ofEntries(
            Map.entry("f", -15),
            Map.entry("p", -12),
            Map.entry("n", -9),
            Map.entry("mu", -6),
            Map.entry("u", -6),
            Map.entry("\u00B5", -6),
            Map.entry("m", -3),
            Map.entry("", 0),
            Map.entry("k", 3),
            Map.entry("M", 6),
            Map.entry("G", 9),
            Map.entry("T", 12));

    /** @param what the start of a sentence that names the parameter */
    static Quantity parse(String text, String what) {
        Matcher parts = FORM.matcher(text);
        double number = parts.matches() ? Numbers.orNaN(parts.group(1)) : Double.NaN;
        if (!Double.isNaN(number) && parts.group(2) != null) {
            double second = Numbers.orNaN(parts.group(3));
            number = parts.group(2).equals("*") ? number * second : number / second;
        }
        if (!Double.isFinite(number)) {
            throw new InputException(
                    what + " is " + Numbers.quote(text) + ", which is no number; correct it in the header.");
        }
        return new Quantity(number, parts.group(4));
    }

    /**
     * The number in a unit such as microvolts ({@code "V", -6}), or NaN if it measures something else. A bare number is
     * taken to be in that unit.
     */
    double in(String symbol, int exponent) {
        if (unit.isEmpty()) {
            return number;
        }
        Integer own =
                unit.endsWith(symbol) ? PREFIX_EXPONENTS.get(unit.substring(0, unit.length() - symbol.length())) : null;
        return own == null
                ? Double.NaN
                : BigDecimal.valueOf(number).scaleByPowerOfTen(own - exponent).doubleValue();
    }
}
