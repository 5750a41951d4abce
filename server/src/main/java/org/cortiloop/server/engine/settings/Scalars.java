package org.cortiloop.server.engine.settings;

import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** Reads single values. */
final class Scalars {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d{1,3})?");
    private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");

    private Scalars() {}

    static Object read(Node node, Class<?> type, @Nullable Setting limits) {
        String text = node.text();
        if (type == String.class) {
            return text;
        }
        if (type == Path.class) {
            return path(node);
        }
        if (type.isEnum()) {
            Map<String, Object> choices = new LinkedHashMap<>();
            Arrays.stream(type.getEnumConstants()).forEach(choice -> choices.put(spelling((Enum<?>) choice), choice));
            return choose(node, choices);
        }
        if (type == boolean.class || type == Boolean.class) {
            return choose(
                    node,
                    new TreeMap<>(Map.<String, Object>of(
                            "true", true, "false", false, "yes", true, "no", false, "on", true, "off", false)));
        }
        return number(node, type, limits);
    }

    static String spelling(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static Object choose(Node node, Map<String, Object> choices) {
        Object chosen = choices.get(node.text().strip().toLowerCase(Locale.ROOT));
        if (chosen == null) {
            throw node.error(
                    node.key() + " must be one of " + Words.list(choices.keySet()) + ", not '" + node.text() + "'.");
        }
        return chosen;
    }

    /** A relative path starts at the file that names it. */
    private static Path path(Node node) {
        try {
            Path file = node.file();
            return (file == null ? Path.of(node.text()) : file.resolveSibling(node.text()))
                    .toAbsolutePath()
                    .normalize();
        } catch (InvalidPathException e) {
            throw node.error(node.key() + " is no possible path: " + e.getReason() + ".");
        }
    }

    private static Object number(Node node, Class<?> type, @Nullable Setting limits) {
        String text = node.text().strip().replace('\u2212', '-');
        if (MAYBE_THOUSANDS.matcher(text).matches()) {
            throw node.error(
                    node.key() + " is '" + text
                            + "', where the comma could mark decimals or thousands; use a point for decimals and nothing for thousands.");
        }
        if (text.length() > 40 || !NUMBER.matcher(text).matches()) {
            throw node.error(node.key() + " must be a plain number with no unit, not '" + text + "'.");
        }
        BigDecimal exact = new BigDecimal(text.replace(',', '.'));
        double value = exact.doubleValue();
        double min = limits == null ? Double.NEGATIVE_INFINITY : limits.min();
        double max = limits == null ? Double.POSITIVE_INFINITY : limits.max();
        if (value < min || value > max) {
            throw node.error(node.key() + " must be "
                    + (value < min ? "at least " + Words.number(min) : "at most " + Words.number(max)) + ", not " + text
                    + ".");
        }
        try {
            if (type == int.class || type == Integer.class) {
                return exact.intValueExact();
            }
            if (type == long.class || type == Long.class) {
                return exact.longValueExact();
            }
        } catch (ArithmeticException e) {
            throw node.error(node.key() + " must be a whole number of ordinary size, not " + text + ".");
        }
        if (Double.isInfinite(value)) {
            throw node.error(node.key() + " is too large.");
        }
        return value;
    }
}
