package org.cortiloop.server.console.bedside;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cortiloop.dsp.input.Words;

/** A model folder's {@code training.json}. Whatever is wrong with one shows in its own entry, and spares the list. */
final class TrainingFile {
    private static final int VERSION = 1;
    private static final List<String> KEYS = List.of("kind", "sessions", "simulated", "result", "warnings");
    private static final ObjectMapper JSON = new ObjectMapper();

    private TrainingFile() {}

    static void write(Path file, ModelShelf.Entry entry) throws IOException {
        ObjectNode tree = JSON.createObjectNode().put("version", VERSION);
        tree.setAll(JSON.<ObjectNode>valueToTree(entry));
        // The folder's name is the id, and its owner may change it.
        tree.remove("id");
        Files.writeString(file, tree.toPrettyString() + "\n");
    }

    static ModelShelf.Entry read(Path file, String id) {
        String damaged = file.getFileName() + " is damaged; train this model again.";
        JsonNode tree;
        try {
            tree = JSON.readTree(Files.readAllBytes(file));
        } catch (com.fasterxml.jackson.core.JsonProcessingException | java.io.CharConversionException e) {
            return unusable(id, damaged);
        } catch (IOException e) {
            return unusable(id, "Cannot read " + file.getFileName() + ": " + Words.reason(e) + ".");
        }
        int version = tree.path("version").asInt(VERSION);
        if (version > VERSION) {
            return unusable(
                    id,
                    file.getFileName() + " is of version " + version + ", and this Cortiloop reads version " + VERSION
                            + "; upgrade Cortiloop.");
        }
        if (!tree.path("kind").isTextual()) {
            return unusable(id, damaged);
        }
        List<String> warnings = texts(tree.path("warnings"));
        List<String> missing =
                KEYS.stream().filter(key -> !tree.hasNonNull(key)).toList();
        if (!missing.isEmpty()) {
            warnings.add(file.getFileName() + " lacks " + Words.list(missing) + "; see the training's report.");
        }
        return new ModelShelf.Entry(
                id,
                tree.path("kind").asText(),
                texts(tree.path("sessions")),
                tree.path("simulated").asBoolean(),
                tree.path("result").asText(""),
                warnings);
    }

    private static ModelShelf.Entry unusable(String id, String reason) {
        return new ModelShelf.Entry(id, "", List.of(), false, reason, List.of());
    }

    private static List<String> texts(JsonNode list) {
        List<String> texts = new ArrayList<>();
        list.forEach(item -> texts.add(item.asText()));
        return texts;
    }
}
