package org.cortiloop.server.engine.settings;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/** Writes settings as the YAML that a person would, such that {@link SettingsReader} reads back the same. */
public final class SettingsWriter {
    private static final Pattern NEEDS_NO_QUOTES =
            Pattern.compile("(?!(?i:null|true|false|yes|no|on|off|y|n)$)[A-Za-z][\\w.-]*");

    /** Unescaped, these are refused in YAML, or come back as blanks. */
    private static final Pattern NOT_READ_BACK =
            Pattern.compile("[\\x7F-\\xA0\\u2028\\u2029\\uFEFF\\uFFFE\\uFFFF\\p{Cs}]");

    private static final int MAX_PLAIN_DIGITS = 30;
    private static final int LINE_WIDTH = 100;

    private SettingsWriter() {}

    /** The record's keys and values, without those that are null. */
    public static Map<String, Object> entriesOf(Record settings) {
        Map<String, Object> entries = new LinkedHashMap<>();
        for (RecordComponent component : settings.getClass().getRecordComponents()) {
            Object value = valueOf(settings, component.getAccessor());
            if (value instanceof List<?> items) {
                value = SettingsReader.keywordOf(items, component.getAnnotation(Setting.class))
                        .<Object>map(word -> word)
                        .orElse(items);
            }
            if (value != null) {
                entries.put(component.getName(), value);
            }
        }
        return entries;
    }

    /** Sections get a line for each key; anything deeper stands on one line. */
    public static String yaml(Map<String, Object> entries) {
        StringBuilder text = new StringBuilder();
        entries.forEach((key, value) -> {
            if (plain(value) instanceof Map<?, ?> section && !section.isEmpty()) {
                text.append(key).append(":\n");
                section.forEach((inner, content) -> text.append("  " + inline(inner) + ": " + inline(content) + "\n"));
            } else {
                text.append(key + ": " + inline(value) + "\n");
            }
        });
        return text.toString();
    }

    /** As {@link #yaml}, but whatever holds sections or lists and is too long for a line gets one for each of them. */
    public static String spreadYaml(Map<String, Object> entries) {
        StringBuilder text = new StringBuilder();
        entries.forEach((key, value) -> spread(text, "", key + ":", value));
        return text.toString();
    }

    private static void spread(StringBuilder text, String indent, String head, @Nullable Object value) {
        String line = indent + head + " " + inline(value) + "\n";
        boolean isLong = line.length() > LINE_WIDTH;
        if (value instanceof Map<?, ?> map && !map.isEmpty() && (indent.isEmpty() || (isLong && nests(map.values())))) {
            text.append(indent + head + "\n");
            map.forEach((key, inner) -> spread(text, indent + "  ", inline(key) + ":", inner));
        } else if (value instanceof List<?> list && isLong && nests(list)) {
            text.append(indent + head + "\n");
            list.forEach(item -> text.append(indent + "  - " + inline(item) + "\n"));
        } else {
            text.append(line);
        }
    }

    private static boolean nests(Collection<?> values) {
        return values.stream().anyMatch(value -> value instanceof Map || value instanceof List);
    }

    private static @Nullable Object plain(@Nullable Object value) {
        if (value instanceof Node node) {
            return node.value();
        }
        return value instanceof Record settings ? entriesOf(settings) : value;
    }

    /** One value, as it stands in the YAML. */
    public static String inline(@Nullable Object given) {
        Object value = plain(given);
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> inline(entry.getKey()) + ": " + inline(entry.getValue()))
                    .collect(Collectors.joining(", ", "{", "}"));
        }
        if (value instanceof List<?> list) {
            return list.stream().map(SettingsWriter::inline).collect(Collectors.joining(", ", "[", "]"));
        }
        if (value instanceof Double number && Double.isFinite(number)) {
            BigDecimal exact = BigDecimal.valueOf(number).stripTrailingZeros();
            String plain = exact.toPlainString();
            return plain.length() <= MAX_PLAIN_DIGITS ? plain : exact.toString();
        }
        if (value == null || value instanceof Number || value instanceof Boolean) {
            return String.valueOf(value);
        }
        String text = value instanceof Enum<?> choice ? Scalars.spelling(choice) : value.toString();
        return NEEDS_NO_QUOTES.matcher(text).matches() ? text : quoted(text);
    }

    private static String quoted(String text) {
        String json = new String(JsonStringEncoder.getInstance().quoteAsString(text));
        return '"'
                + NOT_READ_BACK
                        .matcher(json)
                        .replaceAll(one ->
                                "\\\\u" + HexFormat.of().toHexDigits(one.group().charAt(0)))
                + '"';
    }

    private static @Nullable Object valueOf(Record settings, Method accessor) {
        try {
            accessor.setAccessible(true);
            return accessor.invoke(settings);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot read " + accessor, e);
        }
    }
}
