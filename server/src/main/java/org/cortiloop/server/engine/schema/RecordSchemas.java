package org.cortiloop.server.engine.schema;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.server.engine.settings.Node;
import org.cortiloop.server.engine.settings.SettingsReader;
import org.jspecify.annotations.Nullable;

/** Says in JSON Schema what {@link SettingsReader} takes for a record, in its plain spelling. */
final class RecordSchemas {
    private static final YAMLMapper YAML = new YAMLMapper();
    private static final Set<Class<?>> WHOLE = Set.of(int.class, Integer.class, long.class, Long.class);

    private final ObjectNode definitions;

    /** Nested records are added to these definitions. A {@link Node} follows the one that has its key's name, if any. */
    RecordSchemas(ObjectNode definitions) {
        this.definitions = definitions;
    }

    /** A section that holds the keys of these records, and no others. */
    ObjectNode section(List<Class<? extends Record>> types) {
        ObjectNode section = YAML.createObjectNode().put("additionalProperties", false);
        ObjectNode properties = section.putObject("properties");
        for (Class<? extends Record> type : types) {
            for (RecordComponent component : type.getRecordComponents()) {
                Setting setting = component.getAnnotation(Setting.class);
                boolean optional = (setting != null && !setting.fallback().isEmpty())
                        || component.getAnnotatedType().isAnnotationPresent(Nullable.class);
                properties.set(component.getName(), described(valueOf(component, setting, optional), setting));
                if (!optional) {
                    section.withArrayProperty("required").add(component.getName());
                }
            }
        }
        return section;
    }

    private ObjectNode valueOf(RecordComponent component, @Nullable Setting setting, boolean optional) {
        if (!component.getType().isRecord()) {
            return shapeOf(component.getGenericType(), setting);
        }
        ObjectNode section;
        if (component.getType() == Node.class) {
            section = definitions.has(component.getName()) ? reference(component.getName()) : YAML.createObjectNode();
        } else {
            section = shapeOf(component.getType(), null);
        }
        // A section's heading with nothing under it counts as absent.
        return optional ? either("null", YAML.createObjectNode(), section) : section;
    }

    private ObjectNode shapeOf(Type type, @Nullable Setting setting) {
        ObjectNode shape = YAML.createObjectNode();
        if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            ObjectNode item = shapeOf(arguments[arguments.length - 1], setting);
            return generic.getRawType() == List.class
                    // A single value stands for a list of one.
                    ? either("array", shape.set("items", item), item)
                    : shape.put("type", "object").set("additionalProperties", item);
        }
        Class<?> plain = (Class<?>) type;
        if (plain == Node.class) {
            return shape;
        }
        if (plain.isRecord()) {
            return reference(define(plain.asSubclass(Record.class)));
        }
        if (plain.isEnum()) {
            ArrayNode choices = shape.putArray("enum");
            for (Object choice : plain.getEnumConstants()) {
                choices.add(((Enum<?>) choice).name().toLowerCase(Locale.ROOT).replace('_', '-'));
            }
        } else if (plain == boolean.class || plain == Boolean.class) {
            shape.put("type", "boolean");
        } else if (plain.isPrimitive() || Number.class.isAssignableFrom(plain)) {
            shape.put("type", WHOLE.contains(plain) ? "integer" : "number");
            if (setting != null && Double.isFinite(setting.min())) {
                shape.put("minimum", setting.min());
            }
            if (setting != null && Double.isFinite(setting.max())) {
                shape.put("maximum", setting.max());
            }
        } else {
            // Names such as 007 and NO need no quotes in a protocol, though other parsers take them for other types.
            shape.putArray("type").add("string").add("number").add("boolean");
            if (setting != null && setting.keywords().length > 0) {
                Arrays.stream(setting.keywords()).forEach(shape.putArray("examples")::add);
            }
        }
        return shape;
    }

    private String define(Class<? extends Record> type) {
        String name = type.getName().replace("org.cortiloop.", "").replace('$', '.');
        if (!definitions.has(name)) {
            definitions.putObject(name).put("type", "object").setAll(section(List.of(type)));
        }
        return name;
    }

    private static ObjectNode described(ObjectNode value, @Nullable Setting setting) {
        if (setting == null) {
            return value;
        }
        if (!setting.label().isEmpty()) {
            value.put("title", setting.label());
        }
        if (!setting.help().isEmpty()) {
            value.put("description", setting.help());
        }
        try {
            return setting.fallback().isEmpty() ? value : value.set("default", YAML.readTree(setting.fallback()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Unlike anyOf, this lets a validator name the very key that is wrong. */
    private static ObjectNode either(String type, ObjectNode ofThatType, ObjectNode otherwise) {
        ObjectNode choice = YAML.createObjectNode();
        choice.putObject("if").put("type", type);
        choice.set("then", ofThatType);
        return choice.set("else", otherwise);
    }

    private static ObjectNode reference(String definition) {
        return YAML.createObjectNode().put("$ref", "#/definitions/" + definition);
    }
}
