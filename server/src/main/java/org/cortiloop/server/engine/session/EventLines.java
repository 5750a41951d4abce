package org.cortiloop.server.engine.session;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.cortiloop.server.engine.core.Event;

/** The lines of {@code events.jsonl}: one JSON object each, with the details beside the fixed keys. */
final class EventLines {
    static final ObjectMapper JSON = new ObjectMapper();

    private EventLines() {}

    static String format(Event event) throws JsonProcessingException {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("type", event.type());
        fields.put("origin", event.origin().name().toLowerCase(Locale.ROOT));
        fields.put("sample", event.sample());
        fields.put("arrived", event.arrived());
        fields.putAll(new TreeMap<>(event.details()));
        return JSON.writeValueAsString(fields) + "\n";
    }

    static Optional<Event> parse(String line) {
        try {
            Map<String, Object> fields = JSON.readValue(line, new TypeReference<>() {});
            if (fields != null
                    && fields.remove("type") instanceof String type
                    && fields.remove("origin") instanceof String origin
                    && fields.remove("sample") instanceof Number sample
                    && fields.remove("arrived") instanceof Number arrived) {
                return Optional.of(new Event(
                        type,
                        Event.Origin.valueOf(origin.toUpperCase(Locale.ROOT)),
                        sample.longValue(),
                        arrived.longValue(),
                        fields));
            }
            return Optional.empty();
        } catch (JsonProcessingException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
