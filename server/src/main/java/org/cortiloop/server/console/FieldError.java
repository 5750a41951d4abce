package org.cortiloop.server.console;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.settings.Node;

/** A protocol's error, with the key that it is about, so that a form can show it beside the field. */
final class FieldError extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final Pattern QUOTED = Pattern.compile("'([^']+)'|Channel (\\S+)");
    /** Errors that speak of a thing, and not of its key. */
    private static final Map<String, String> SUBJECTS =
            Map.of("video", "feedback.player.video", "band", "features.bandsHz", "amplifier", "amplifier.driver");

    private final String key;

    private FieldError(String key, InputException cause) {
        super(cause.getMessage(), cause);
        this.key = key;
    }

    /** Dotted, or empty if the error is about no one key. */
    String key() {
        return key;
    }

    /** Runs checks on the keys that were given, and finds the key for whatever they refuse. */
    static <T> T locate(Node given, Supplier<T> checks) {
        try {
            return checks.get();
        } catch (InputException e) {
            String message = Words.reason(e);
            throw new FieldError(
                    named(message)
                            .or(() -> holding(message, given))
                            .or(() -> spokenOf(message))
                            .orElse(""),
                    e);
        }
    }

    private static Optional<String> named(String message) {
        Set<String> keys = SetUpApi.allKeys();
        return Pattern.compile("^\\w+(\\.\\w+)*|\\w+(\\.\\w+)+")
                .matcher(message)
                .results()
                .map(java.util.regex.MatchResult::group)
                .filter(keys::contains)
                .findFirst();
    }

    private static Optional<String> holding(String message, Node given) {
        Matcher quoted = QUOTED.matcher(message);
        if (!quoted.find()) {
            return Optional.empty();
        }
        String value = Objects.requireNonNullElse(quoted.group(1), quoted.group(2));
        return leaves(given)
                .filter(leaf -> value.equalsIgnoreCase(leaf.text()))
                .map(Node::key)
                .findFirst();
    }

    private static Optional<String> spokenOf(String message) {
        return Pattern.compile("\\w+")
                .matcher(message)
                .results()
                .map(word -> SUBJECTS.get(word.group()))
                .filter(Objects::nonNull)
                .findFirst();
    }

    private static Stream<Node> leaves(Node node) {
        if (node.value() instanceof Map) {
            return node.entries().values().stream().flatMap(FieldError::leaves);
        }
        if (node.value() instanceof List) {
            return node.items().stream().flatMap(FieldError::leaves);
        }
        return node.value() == null ? Stream.empty() : Stream.of(node);
    }
}
