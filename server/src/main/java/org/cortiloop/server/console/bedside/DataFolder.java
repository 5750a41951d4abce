package org.cortiloop.server.console.bedside;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.session.Folders;
import org.cortiloop.server.engine.session.SessionFiles;

/** The folder that holds {@code protocols/NAME.yaml}, {@code models/PARTICIPANT} and {@code sessions/PARTICIPANT/TIME}. No name can lead out of it. */
public final class DataFolder {
    private static final Pattern PROTOCOL_FILE = Pattern.compile("(?i).+\\.(ya?ml|json)");

    private final Path root;

    public DataFolder(Path root) {
        if (Files.exists(root) && !Files.isDirectory(root)) {
            throw new InputException(root + " is a file; name a folder with --data.");
        }
        this.root = root;
    }

    public Path root() {
        return root;
    }

    public List<String> participants() throws IOException {
        return namesIn(root.resolve("sessions"), Files::isDirectory);
    }

    /** Returns the code as it is spelt on the disk, since {@code p01} and {@code P01} are one person. */
    public String addParticipant(String typed) throws IOException {
        String code = spelling(typed);
        Folders.createPrivate(root.resolve("sessions").resolve(code));
        return code;
    }

    /** Makes an empty folder that is the caller's alone. */
    public Path freshSession(String participant) throws IOException {
        return SessionFiles.freshFolder(root, participant);
    }

    /** Oldest first. Throws {@link NoSuchFileException} if there is no such participant. */
    public List<Path> sessions(String participant) throws IOException {
        Path folder = sessionsFolder(participant);
        return namesIn(folder, SessionFiles::isSession).stream()
                .map(folder::resolve)
                .toList();
    }

    public Path session(String participant, String id) throws IOException {
        return sessions(participant).stream()
                .filter(folder -> String.valueOf(folder.getFileName()).equals(id))
                .findFirst()
                .orElseThrow(() -> new NoSuchFileException(id, null, participant + " has no session '" + id + "'."));
    }

    /** Oldest first. Throws {@link NoSuchFileException} if there is no such participant. */
    List<Path> models(String participant) throws IOException {
        Path folder = modelsFolder(participant);
        return namesIn(folder, Files::isDirectory).stream().map(folder::resolve).toList();
    }

    /** It need not exist yet. */
    Path modelsFolder(String participant) throws IOException {
        return root.resolve("models").resolve(sessionsFolder(participant).getFileName());
    }

    /** The names of their files. */
    public List<String> protocols() throws IOException {
        return namesIn(
                root.resolve("protocols"),
                file -> Files.isRegularFile(file)
                        && PROTOCOL_FILE
                                .matcher(String.valueOf(file.getFileName()))
                                .matches());
    }

    public Path protocol(String name) throws IOException {
        Path file = protocolFile(name);
        if (!Files.isRegularFile(file)) {
            throw new NoSuchFileException(name, null, "There is no protocol '" + name + "'.");
        }
        return file;
    }

    /** Writes all of it or nothing, and returns the file's name. Throws {@link NotNow} rather than replace a file unasked. */
    public String saveProtocol(String name, String yaml, boolean replace) throws IOException {
        Path file = protocolFile(name);
        if (String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).endsWith(".json")) {
            throw new InputException("The name must not end in .json, since protocols are saved as YAML.");
        }
        if (!replace && Files.exists(file)) {
            throw new NotNow("There is already a protocol " + file.getFileName() + ".");
        }
        Path draft = Folders.createPrivate(root.resolve("protocols")).resolve("." + java.util.UUID.randomUUID());
        try {
            Files.writeString(draft, yaml, StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
            Files.move(draft, file, java.nio.file.StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
        return String.valueOf(file.getFileName());
    }

    private Path sessionsFolder(String participant) throws IOException {
        Path folder = root.resolve("sessions").resolve(spelling(participant));
        if (!Files.isDirectory(folder)) {
            throw new NoSuchFileException(participant, null, "There is no participant '" + participant + "'.");
        }
        return folder;
    }

    private Path protocolFile(String name) {
        if (!CommonSettings.isCode(name)) {
            throw new InputException(
                    "The name must begin with a letter or digit, and have up to 64 letters, digits, blanks, dots, dashes or underscores.");
        }
        return root.resolve("protocols").resolve(PROTOCOL_FILE.matcher(name).matches() ? name : name + ".yaml");
    }

    private String spelling(String typed) throws IOException {
        String code = CommonSettings.requireCode(typed.strip());
        List<String> known = participants();
        return known.contains(code)
                ? code
                : known.stream().filter(code::equalsIgnoreCase).findFirst().orElse(code);
    }

    private static List<String> namesIn(Path folder, Predicate<Path> wanted) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(wanted)
                    .map(entry -> String.valueOf(entry.getFileName()))
                    .filter(CommonSettings::isCode)
                    .sorted(String.CASE_INSENSITIVE_ORDER)
                    .toList();
        }
    }
}
