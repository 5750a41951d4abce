package org.cortiloop.server.training;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.LinkedHashMap;
import java.util.Map;
import org.cortiloop.server.plot.Numerals;
import org.jspecify.annotations.Nullable;

/** The numbers of a result, as a JSON object. A number that is not finite becomes null, since JSON has none such. */
public final class ResultJson {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Map<String, @Nullable Object> entries = new LinkedHashMap<>();

    /** With a key for each component. */
    public static ResultJson of(Record figures) {
        return new ResultJson().withAll(figures);
    }

    public ResultJson with(String key, @Nullable Object value) {
        entries.put(key, value instanceof Double number ? Numerals.orNull(number) : value);
        return this;
    }

    /** Adds the keys of a record, or of another of these. */
    public ResultJson withAll(Object figures) {
        JSON.convertValue(figures, new TypeReference<Map<String, @Nullable Object>>() {})
                .forEach(this::with);
        return this;
    }

    @JsonValue
    Map<String, @Nullable Object> entries() {
        return entries;
    }
}
