package org.cortiloop.server.engine.settings;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/**
 * A piece of a YAML or JSON file, with its place. A settings record may hold one, to bind it later.
 *
 * @param file null for text that came from no file
 * @param key the dotted path of keys that leads here
 * @param value a string, a list of nodes, a map of nodes, or null for an empty value
 */
public record Node(
        @Nullable Path file, int line, String key, @Nullable Object value) {
    /** The node of a string, number, boolean, or list or map of those, that came from no file. */
    public static Node of(String key, @Nullable Object plain) {
        if (plain instanceof Map<?, ?> map) {
            Map<String, Node> entries = new LinkedHashMap<>();
            map.forEach((name, child) -> entries.put(String.valueOf(name), of(key + "." + name, child)));
            return new Node(null, 0, key, entries);
        }
        if (plain instanceof List<?> list) {
            return new Node(
                    null, 0, key, list.stream().map(item -> of(key, item)).toList());
        }
        return new Node(null, 0, key, plain == null ? null : plain.toString());
    }

    /** An error that names this place. */
    public InputException error(String sentence) {
        return InputException.forKey(key, place() + sentence);
    }

    /** An error at this place about a key that this section lacks. */
    public InputException lacks(String child, String sentence) {
        return InputException.forKey(keyOf(child), place() + sentence);
    }

    /** Runs a check, and gives its errors this place and a key unless they have them. */
    public <T> T blame(Supplier<T> check) {
        try {
            return check.get();
        } catch (InputException e) {
            boolean placed = file != null && Words.reason(e).startsWith(file + ", line ");
            String blamed = e.key().isEmpty() ? keyHolding(e.value()).orElse(key) : e.key();
            throw InputException.forKey(blamed, (placed ? "" : place()) + Words.reason(e), e);
        }
    }

    private Optional<String> keyHolding(String wanted) {
        if (value == null || value instanceof String) {
            return !wanted.isEmpty() && wanted.equalsIgnoreCase((String) value) ? Optional.of(key) : Optional.empty();
        }
        return (value instanceof Map ? entries().values() : items())
                .stream().flatMap(child -> child.keyHolding(wanted).stream()).findFirst();
    }

    private String place() {
        return file == null ? "" : file + (line > 0 ? ", line " + line : "") + ": ";
    }

    /** The keys and values of a section; none if it is empty. */
    @SuppressWarnings("unchecked")
    public Map<String, Node> entries() {
        if (value != null && !(value instanceof Map)) {
            throw error(name() + " must hold keys with values, such as 'key: value'.");
        }
        return value == null ? Map.of() : (Map<String, Node>) value;
    }

    /** The items of a list. A single value counts as a list of one. */
    @SuppressWarnings("unchecked")
    public List<Node> items() {
        return value instanceof List ? (List<Node>) value : List.of(this);
    }

    public String text() {
        if (value instanceof String text) {
            return text;
        }
        throw error(name() + (value == null ? " has no value." : " must be a single value, not a list or section."));
    }

    /** The dotted path of a key inside this section. */
    public String keyOf(String child) {
        return key.isEmpty() ? child : key + "." + child;
    }

    String name() {
        return key.isEmpty() ? "The file" : key;
    }
}
