package org.cortiloop.server.engine.settings;

import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** Builds settings records from nodes, as their {@link Setting} annotations say. */
public final class SettingsReader {
    private SettingsReader() {}

    public static <S extends Record> S read(Node section, Class<S> type) {
        return read(section, type, List.of());
    }

    /** As {@link #read(Node, Class)}, for a section that also holds the keys of someone else. */
    public static <S extends Record> S read(Node section, Class<S> type, Collection<String> otherKeys) {
        List<String> known = new ArrayList<>(keysOf(type));
        known.addAll(otherKeys);
        section.entries().forEach((key, child) -> {
            if (!known.contains(key)) {
                throw unknownKey(section, key, child, known);
            }
        });
        RecordComponent[] components = type.getRecordComponents();
        Object[] values = Arrays.stream(components)
                .map(component -> valueOf(section, component))
                .toArray();
        return section.blame(() -> construct(type, components, values));
    }

    public static List<String> keysOf(Class<? extends Record> type) {
        return Arrays.stream(type.getRecordComponents())
                .map(RecordComponent::getName)
                .toList();
    }

    private static InputException unknownKey(Node section, String key, Node child, List<String> known) {
        if (key.matches("\\d+") && !section.key().isEmpty()) {
            return child.error("There is a stray '" + key + "' in " + section.key()
                    + "; between braces, write decimals with a point.");
        }
        return child.error("Unknown key '" + key + "'" + (section.key().isEmpty() ? "" : " in " + section.key())
                + "; did you mean '" + Words.nearest(key, known) + "'?");
    }

    private static @Nullable Object valueOf(Node section, RecordComponent component) {
        Setting setting = component.getAnnotation(Setting.class);
        String key = section.keyOf(component.getName());
        Node given = section.entries().get(component.getName());
        if (given != null && given.value() != null) {
            return convert(given, component.getGenericType(), setting);
        }
        // A key left empty is more likely an oversight than a wish for the default, unless it heads a section.
        if (given != null && !component.getType().isRecord()) {
            throw given.error(key + " has no value; give one or remove the key.");
        }
        if (setting != null && !setting.fallback().isEmpty()) {
            Object fallback = NodeParser.parse(setting.fallback(), null).value();
            return convert(
                    new Node(section.file(), section.line(), key, fallback), component.getGenericType(), setting);
        }
        if (component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
            return null;
        }
        throw section.lacks(component.getName(), "The key " + key + " is missing; add it.");
    }

    private static Object convert(Node node, Type type, @Nullable Setting setting) {
        if (type instanceof ParameterizedType generic && generic.getRawType() == List.class) {
            List<Object> items = node.items().stream()
                    .map(item -> convert(item, generic.getActualTypeArguments()[0], setting))
                    .toList();
            return keywordOf(items, setting).<Object>map(List::of).orElse(items);
        }
        if (type instanceof ParameterizedType generic && generic.getRawType() == Map.class) {
            Map<String, Object> entries = new LinkedHashMap<>();
            node.entries()
                    .forEach((key, child) ->
                            entries.put(key, convert(child, generic.getActualTypeArguments()[1], setting)));
            return Collections.unmodifiableMap(entries);
        }
        Class<?> plain = (Class<?>) type;
        if (plain == Node.class) {
            return node;
        }
        return plain.isRecord() ? read(node, plain.asSubclass(Record.class)) : Scalars.read(node, plain, setting);
    }

    static Optional<String> keywordOf(List<?> items, @Nullable Setting setting) {
        return setting == null || items.size() != 1
                ? Optional.empty()
                : Arrays.stream(setting.keywords())
                        .filter(String.valueOf(items.get(0))::equalsIgnoreCase)
                        .findFirst();
    }

    private static <S extends Record> S construct(Class<S> type, RecordComponent[] components, Object[] values) {
        try {
            Constructor<S> constructor = type.getDeclaredConstructor(
                    Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
            constructor.setAccessible(true);
            return constructor.newInstance(values);
        } catch (ReflectiveOperationException e) {
            if (e.getCause() instanceof InputException refused) {
                throw refused;
            }
            throw new IllegalStateException("Cannot build " + type.getName(), e);
        }
    }
}
