package org.cortiloop.server.engine.settings;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.TextDecoding;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/** Reads YAML or JSON into nodes. Values keep the user's spelling, so that {@code 007} and {@code NO} stay names. */
public final class NodeParser {
    private static final int MAX_BYTES = 1 << 20;
    private static final int MAX_DEPTH = 32;

    /** Even if each is escaped when it is written back, the key stays within the 1,024 that YAML allows. */
    private static final int MAX_KEY_CHARACTERS = 160;

    private static final JsonFactory JSON = new JsonFactory();
    private static final JsonFactory YAML = new YAMLFactory();

    private final JsonParser parser;
    private final @Nullable Path file;

    private NodeParser(JsonParser parser, @Nullable Path file) {
        this.parser = parser;
        this.file = file;
    }

    public static Node read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new InputException(
                        file + " is larger than 1 MB, so it is no protocol; check the order of the arguments.");
            }
            return parse(TextDecoding.decode(bytes), file);
        } catch (IOException e) {
            throw new InputException("Cannot read " + file + ": " + Words.reason(e) + ".", e);
        }
    }

    public static Node parse(String text, @Nullable Path file) {
        // Text pasted from a page or a word processor indents with these.
        String plain = text.replace('\u00A0', ' ');
        try {
            // JSON is nearly YAML, but may be indented with tabs.
            return parse(plain.stripLeading().matches("(?s)\\{\\s*\".*") ? JSON : YAML, plain, file);
        } catch (JsonProcessingException e) {
            int line = e.getLocation() == null ? 0 : e.getLocation().getLineNr();
            String problem = e.getOriginalMessage().lines().findFirst().orElse("");
            if (e.getCause() instanceof MarkedYAMLException yaml && yaml.getProblemMark() != null) {
                line = yaml.getProblemMark().getLine() + 1;
                problem = yaml.getProblem();
            }
            throw new Node(file, line, "", null)
                    .error("This is not valid YAML or JSON (" + problem + "); check brackets, colons and indentation.");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Node parse(JsonFactory syntax, String text, @Nullable Path file) throws IOException {
        try (JsonParser parser = syntax.createParser(text)) {
            NodeParser reader = new NodeParser(parser, file);
            Node root = parser.nextToken() == null ? new Node(file, 0, "", null) : reader.node("", 0, 0);
            if (parser.nextToken() != null && !parser.getText().isEmpty()) {
                throw new Node(file, reader.line(), "", null)
                        .error("A second document begins here; keep one to a file.");
            }
            return root;
        }
    }

    private Node node(String key, int line, int depth) throws IOException {
        Node place = new Node(file, line, key, null);
        if (depth > MAX_DEPTH || (parser instanceof YAMLParser yaml && yaml.isCurrentAlias())) {
            throw place.error(place.name()
                    + (depth > MAX_DEPTH ? " is nested too deeply." : " is a YAML alias; write the value out."));
        }
        if (parser.currentToken() == JsonToken.START_OBJECT) {
            Map<String, Node> entries = new LinkedHashMap<>();
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                String name = parser.currentName();
                int nameLine = line();
                if (name.length() > MAX_KEY_CHARACTERS) {
                    throw new Node(file, nameLine, key, null)
                            .error("A key is longer than " + MAX_KEY_CHARACTERS + " characters; shorten it.");
                }
                parser.nextToken();
                Node child = node(place.keyOf(name), nameLine, depth + 1);
                if (entries.put(name, child) != null) {
                    throw child.error("The key " + child.key() + " stands twice; keep one.");
                }
            }
            return new Node(file, line, key, entries);
        }
        if (parser.currentToken() == JsonToken.START_ARRAY) {
            List<Node> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(node(key, line(), depth + 1));
            }
            return new Node(file, line, key, items);
        }
        return parser.currentToken() == JsonToken.VALUE_NULL ? place : new Node(file, line, key, parser.getText());
    }

    private int line() {
        return parser.currentTokenLocation().getLineNr();
    }
}
