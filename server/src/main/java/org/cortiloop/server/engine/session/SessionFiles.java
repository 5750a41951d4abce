package org.cortiloop.server.engine.session;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/** The names in a session folder. */
public final class SessionFiles {
    public static final String SIGNAL = "signal.vhdr";
    public static final String DECISIONS = "decisions.csv";
    public static final String EVENTS = "events.jsonl";
    public static final String PROTOCOL = "protocol.yaml";
    public static final String CHANNELS = "channels.json";
    public static final String INFO = "session.json";

    public static final String SEAL = "seal.tsv";
    /** Only a session whose decoder learns leaves one. */
    public static final String LEARNED_MODEL = "learned-model.json";

    static final String SAMPLES = "signal.eeg";

    /** In the {@code end} event of a session that has a seal. */
    static final String SEALED_KEY = "sealed";

    static final List<String> GROWING = List.of(SAMPLES, "signal.vmrk", DECISIONS);

    private static final DateTimeFormatter FOLDER_TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd_HH-mm-ss", Locale.ROOT);

    private SessionFiles() {}

    public static boolean isSession(Path path) {
        return Files.isRegularFile(path.resolve(INFO));
    }

    /** Makes an empty folder under the root's {@code sessions}, which no other caller or process is given. */
    public static Path freshFolder(Path root, String participant) throws IOException {
        Path parent = root.resolve(Path.of("sessions", participant));
        requireWritable(parent);
        return Folders.createNumbered(parent, FOLDER_TIME.format(LocalDateTime.now(ZoneId.systemDefault())), "_");
    }

    /** Throws {@link InputException} unless a session could be written to this folder without replacing anything. */
    public static void requireUnused(Path folder) {
        requireWritable(folder);
        if (Files.exists(folder)) {
            try (Stream<Path> entries = Files.list(folder)) {
                if (entries.findAny().isPresent()) {
                    throw new InputException("The folder " + folder
                            + " is not empty, and a session never overwrites anything; choose another with --out.");
                }
            } catch (IOException e) {
                throw new InputException("Cannot read " + folder + ": " + Words.reason(e) + ".", e);
            }
        }
    }

    private static void requireWritable(Path folder) {
        Path existing = nearestExisting(folder);
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            throw new InputException("No session can be written to " + folder + ", since " + existing
                    + " is not a folder that you may write to; choose another with --out.");
        }
    }

    static Path nearestExisting(Path folder) {
        Path existing = folder.toAbsolutePath();
        for (Path parent = existing.getParent();
                parent != null && !Files.exists(existing);
                parent = parent.getParent()) {
            existing = parent;
        }
        return existing;
    }
}
