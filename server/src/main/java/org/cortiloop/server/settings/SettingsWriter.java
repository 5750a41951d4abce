package org.cortiloop.server.settings;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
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
        if (value instanceof Double number) {
            return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
        }
        if (value == null || value instanceof Number || value instanceof Boolean) {
            return String.valueOf(value);
        }
        String text = value instanceof Enum<?> choice ? Scalars.spelling(choice) : value.toString();
        return NEEDS_NO_QUOTES.matcher(text).matches()
                ? text
                : '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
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
