package org.cortiloop.server.engine.settings;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/** Describes a settings record for a form, so that whatever has one can be set in the console. */
public final class SettingsForm {
    private SettingsForm() {}

    /** One JSON object for each key, as docs/api.md describes them. */
    public static List<Map<String, Object>> fieldsOf(Class<? extends Record> type) {
        return Arrays.stream(type.getRecordComponents())
                .filter(component -> component.getType() != Node.class)
                .map(SettingsForm::fieldOf)
                .toList();
    }

    /** The dotted keys of a record and of the sections in it, each after the prefix. */
    public static Stream<String> keysOf(String prefix, Class<?> type) {
        return Arrays.stream(type.getRecordComponents())
                .flatMap(component -> component.getType().isRecord() && component.getType() != Node.class
                        ? keysOf(prefix + component.getName() + ".", component.getType())
                        : Stream.of(prefix + component.getName()));
    }

    /** A JSON object for each {@link Unused} of a paradigm's record, with its sections spelt out as single keys. */
    public static List<Map<String, List<String>>> unusedOf(
            Class<? extends Record> own, Class<? extends Record> common) {
        return Arrays.stream(own.getAnnotationsByType(Unused.class))
                .map(unused -> Map.of(
                        "keys",
                        Stream.concat(keysOf("", own), keysOf("", common))
                                .filter(key -> covers(unused, key))
                                .toList(),
                        "with",
                        List.of(unused.with()),
                        "without",
                        List.of(unused.without())))
                .toList();
    }

    private static boolean covers(Unused unused, String key) {
        return Arrays.stream(unused.keys()).anyMatch(named -> (key + ".").startsWith(named + "."))
                && Arrays.stream(unused.but()).noneMatch(used -> key.endsWith("." + used));
    }

    private static Map<String, Object> fieldOf(RecordComponent component) {
        Setting setting = component.getAnnotation(Setting.class);
        Map<String, Object> field = new LinkedHashMap<>(Map.of("key", component.getName()));
        field.putAll(shapeOf(component.getGenericType()));
        boolean hasFallback = setting != null && !setting.fallback().isEmpty();
        field.put("required", !hasFallback && !component.getAnnotatedType().isAnnotationPresent(Nullable.class));
        if (setting != null) {
            Map.of("fallback", setting.fallback(), "label", setting.label(), "help", setting.help())
                    .forEach((name, text) -> {
                        if (!text.isEmpty()) {
                            field.put(name, text);
                        }
                    });
            Map.of("min", setting.min(), "max", setting.max()).forEach((name, limit) -> {
                if (Double.isFinite(limit)) {
                    field.put(name, limit);
                }
            });
            if (setting.keywords().length > 0) {
                field.put("keywords", List.of(setting.keywords()));
            }
        }
        return field;
    }

    private static Map<String, Object> shapeOf(Type type) {
        if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            return Map.of(
                    "type",
                    generic.getRawType() == List.class ? "list" : "map",
                    "of",
                    shapeOf(arguments[arguments.length - 1]));
        }
        Class<?> plain = (Class<?>) type;
        if (plain.isRecord() && plain != Node.class) {
            return Map.of("type", "section", "fields", fieldsOf(plain.asSubclass(Record.class)));
        }
        if (plain.isEnum()) {
            return Map.of(
                    "type",
                    "choice",
                    "choices",
                    Arrays.stream(plain.getEnumConstants())
                            .map(choice -> Scalars.spelling((Enum<?>) choice))
                            .toList());
        }
        if (plain == boolean.class || plain == Boolean.class) {
            return Map.of("type", "boolean");
        }
        return Map.of(
                "type",
                plain.isPrimitive() || Number.class.isAssignableFrom(plain)
                        ? "number"
                        : plain == Path.class ? "path" : "text");
    }
}
