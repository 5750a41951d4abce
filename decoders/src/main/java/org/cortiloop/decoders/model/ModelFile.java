package org.cortiloop.decoders.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/**
 * A model on disk: one JSON object with {@code format}, {@code kind}, {@code version} and the {@code model} itself. Since
 * {@code formatVersion} 2 it has a {@code checksum} over all else, and may name its {@code participant}. One that a session
 * learned has its {@code learning} too, which only a session that carries on reads.
 *
 * @param version of this kind's content, which each kind counts for itself
 */
public record ModelFile(Path path, String kind, int version) {
    private static final String FORMAT = "cortiloop-model";
    private static final int FORMAT_VERSION = 2;
    private static final String FORMAT_VERSION_KEY = "formatVersion";
    private static final String CHECKSUM = "checksum";
    private static final String PARTICIPANT = "participant";
    private static final String LEARNING = "learning";
    private static final int HEAD_BYTES = 1024;
    private static final long MAX_BYTES = 1L << 30;
    private static final Pattern FORMAT_KEY = Pattern.compile("\"format\"\\s*:\\s*\"" + FORMAT + "\"");
    private static final ObjectMapper JSON = new ObjectMapper()
            .registerModule(new SimpleModule().addDeserializer(ObjectNode.class, new CompactTree()))
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            .enable(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .setDefaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL));

    private record Heading(String format, String kind, int version) {}

    private static final class Owner {
        @JsonProperty(PARTICIPANT)
        private @Nullable String participant;
    }

    private record Whole<M>(String format, String kind, int version, M model) {}

    private record Beside<L>(L learning) {}

    /** Reads what kind of model a file holds, or throws {@link InputException}. */
    public static ModelFile open(Path path) {
        if (!isModel(path)) {
            throw new InputException(path + " is no Cortiloop model; 'cortiloop train' makes one.");
        }
        Heading heading = parse(path, JSON.constructType(Heading.class));
        return new ModelFile(path, heading.kind(), heading.version());
    }

    /** The code of the one whose recordings trained it, if the file says. */
    public Optional<String> participant() {
        return Optional.ofNullable(ModelFile.<Owner>parse(path, JSON.constructType(Owner.class)).participant);
    }

    /** What {@link #bytesOf} stored beside the model, if anything. Throws {@link InputException} if that is damaged. */
    public <L> Optional<L> learning(Class<L> type) {
        if (!checkedTree().has(LEARNING)) {
            return Optional.empty();
        }
        Beside<L> beside = parse(path, JSON.getTypeFactory().constructParametricType(Beside.class, type));
        if (!ModelNumbers.areOrdinary(beside)) {
            throw new InputException(damaged(path));
        }
        return Optional.of(beside.learning());
    }

    /** The file of a model that a session has learned. */
    public static byte[] bytesOf(String kind, int version, Record model, Record learning, @Nullable String participant)
            throws IOException {
        ObjectNode tree =
                JSON.readValue(JSON.writeValueAsBytes(new Whole<>(FORMAT, kind, version, model)), ObjectNode.class);
        tree.setAll(JSON.readValue(JSON.writeValueAsBytes(new Beside<>(learning)), ObjectNode.class));
        return JSON.writeValueAsBytes(completed(participant == null ? tree : tree.put(PARTICIPANT, participant)));
    }

    /** Writes the file anew, with this participant in it. */
    public void assignTo(String participant) throws IOException {
        store(path, checkedTree().put(PARTICIPANT, participant));
    }

    /** Throws {@link InputException} if the file is damaged, of another kind, or newer than this. */
    public <M> M read(String wantedKind, int newestVersion, Class<M> type) {
        return read(wantedKind, newestVersion, type, model -> {});
    }

    /** The same for a kind that has had several versions: {@code upgrade} brings an older model's keys up to the newest. */
    public <M> M read(String wantedKind, int newestVersion, Class<M> type, Consumer<ObjectNode> upgrade) {
        if (!kind.equals(wantedKind)) {
            throw new InputException(
                    path + " holds a model of kind '" + kind + "', and this needs one of kind '" + wantedKind + "'.");
        }
        if (version < 1) {
            throw new InputException(damaged(path));
        }
        if (version > newestVersion) {
            throw new InputException(path + " is of version " + version + ", and this Cortiloop reads version "
                    + newestVersion + "; upgrade Cortiloop.");
        }
        JavaType wholeType = JSON.getTypeFactory().constructParametricType(Whole.class, type);
        Whole<M> whole;
        if (version < newestVersion) {
            whole = upgraded(wholeType, upgrade);
        } else {
            checkedTree();
            whole = parse(path, wholeType);
        }
        if (!ModelNumbers.areOrdinary(whole.model())) {
            throw new InputException(damaged(path));
        }
        return whole.model();
    }

    /** Throws {@link InputException} if writing there would replace anything but an earlier model. */
    public static void requireReplaceable(Path path) {
        if (Files.exists(path) && !(Files.isRegularFile(path) && (path.toFile().length() == 0 || isModel(path)))) {
            throw new InputException(path + " exists and is no model; move it, or choose another name for the model.");
        }
    }

    /** The file appears whole or not at all. Throws {@link InputException} if the model could not be read back. */
    public static void write(Path path, String kind, int version, Record model) throws IOException {
        requireReplaceable(path);
        if (!ModelNumbers.areOrdinary(model)) {
            throw new InputException(
                    "Training gave numbers that are infinite or undefined, so no model was written; check the recordings' units and artefacts, and the flags.");
        }
        Files.createDirectories(Objects.requireNonNull(path.toAbsolutePath().getParent()));
        // Through text, so that the checksum is of the numbers that a reader will find.
        Path draft = draftOf(path);
        try {
            JSON.writeValue(draft.toFile(), new Whole<>(FORMAT, kind, version, model));
            store(path, JSON.readValue(draft.toFile(), ObjectNode.class));
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private <T> T upgraded(JavaType type, Consumer<ObjectNode> upgrade) {
        ObjectNode tree = checkedTree();
        if (tree.get("model") instanceof ObjectNode older) {
            upgrade.accept(older);
        }
        try {
            return JSON.readValue(JSON.writeValueAsBytes(tree), type);
        } catch (IOException e) {
            throw new InputException(damaged(path), e);
        }
    }

    /** The whole file but for its checksum. */
    private ObjectNode checkedTree() {
        ObjectNode tree = parse(path, JSON.constructType(ObjectNode.class));
        int formatVersion = tree.path(FORMAT_VERSION_KEY).asInt(1);
        if (formatVersion > FORMAT_VERSION) {
            throw new InputException(path + " has format " + formatVersion + ", and this Cortiloop reads format "
                    + FORMAT_VERSION + "; upgrade Cortiloop.");
        }
        JsonNode checksum = tree.remove(CHECKSUM);
        if ((checksum != null || tree.has(FORMAT_VERSION_KEY))
                && (checksum == null || !checksum.asText().equals(ModelChecksum.of(tree)))) {
            throw new InputException(
                    path
                            + " does not match its checksum, so it was edited or damaged after training; restore it from a copy, or train it again.");
        }
        return tree;
    }

    private static ObjectNode completed(ObjectNode tree) {
        tree.put(CHECKSUM, ModelChecksum.of(tree.put(FORMAT_VERSION_KEY, FORMAT_VERSION)));
        // The numbers go last, so that a person finds the rest on the first screen.
        Stream.of("model", LEARNING).filter(tree::has).forEach(key -> tree.set(key, tree.remove(key)));
        return tree;
    }

    private static void store(Path path, ObjectNode tree) throws IOException {
        Path draft = draftOf(path);
        try {
            JSON.writeValue(draft.toFile(), completed(tree));
            Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private static Path draftOf(Path path) {
        return path.resolveSibling(
                "." + path.getFileName() + "." + ProcessHandle.current().pid());
    }

    private static boolean isModel(Path path) {
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(path)) {
            return FORMAT_KEY
                    .matcher(new String(in.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1).replace("\0", ""))
                    .find();
        } catch (IOException e) {
            throw unreadable(path, e);
        }
    }

    private static <T> T parse(Path path, JavaType type) {
        try {
            if (Files.size(path) > MAX_BYTES) {
                throw new InputException(path + " is larger than 1 GB, which is the limit for a model.");
            }
            return JSON.readValue(path.toFile(), type);
        } catch (JsonProcessingException | CharConversionException e) {
            throw new InputException(damaged(path), e);
        } catch (IOException e) {
            throw unreadable(path, e);
        }
    }

    private static String damaged(Path path) {
        return path + " is incomplete or damaged; restore it from a copy, or train it again.";
    }

    private static InputException unreadable(Path path, IOException cause) {
        return new InputException("Cannot read " + path + ": " + Words.reason(cause) + ".", cause);
    }
}
