package org.cortiloop.drivers.testing;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;

/** Settings records by their keys, for tests that are beneath the protocol reader. */
public final class Keys {
    private static final ObjectMapper JSON = com.fasterxml.jackson.databind.json.JsonMapper.builder()
            .enable(com.fasterxml.jackson.databind.MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
            .enable(
                    com.fasterxml.jackson.core.json.JsonReadFeature.ALLOW_SINGLE_QUOTES,
                    com.fasterxml.jackson.core.json.JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
            .build();

    private Keys() {}

    /** The record with its defaults, and these keys, written as JSON with optional quotes on keys. */
    public static <S extends Record> S of(Class<S> type, String... keys) {
        try {
            ObjectNode all = JSON.createObjectNode();
            for (RecordComponent component : type.getRecordComponents()) {
                Setting setting = component.getAnnotation(Setting.class);
                if (setting != null && !setting.fallback().isEmpty()) {
                    String text =
                            component.getType().isEnum() ? setting.fallback().replace('-', '_') : setting.fallback();
                    all.set(component.getName(), JSON.readTree(text.replaceAll("[\\w.]+", "'$0'")));
                }
            }
            for (String key : keys) {
                all.setAll((ObjectNode) JSON.readTree("{" + key + "}"));
            }
            return JSON.treeToValue(all, type);
        } catch (IOException e) {
            throw e.getCause() instanceof InputException refused ? refused : new UncheckedIOException(e);
        }
    }

    /** A protocol's amplifier section. */
    public static String json(String driver, Record settings) {
        ObjectNode section = JSON.createObjectNode().put("driver", driver);
        for (RecordComponent component : settings.getClass().getRecordComponents()) {
            try {
                Object value = component.getAccessor().invoke(settings);
                if (value instanceof Enum<?> || value instanceof Path) {
                    section.put(
                            component.getName(),
                            value instanceof Path
                                    ? value.toString()
                                    : value.toString().replace('_', '-'));
                } else if (value != null) {
                    section.set(component.getName(), JSON.valueToTree(value));
                }
            } catch (ReflectiveOperationException e) {
                throw new LinkageError("A settings record must be public", e);
            }
        }
        return section.toString();
    }
}
