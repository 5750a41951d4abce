package org.cortiloop.drivers.bci2000;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.Siblings;
import org.cortiloop.drivers.parsing.TextFile;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.TextDecoding;
import org.cortiloop.dsp.input.Words;

/** Parameter lines by name, without regard to case or section. A line is parsed only when it is asked for. */
public final class Parameters {
    private static final int HEAD_BYTES = 4096;
    private static final Pattern LOOKS_LIKE_A_LINE = Pattern.compile(
            "(?im)^[ \\t]*[^\\s#]\\S*+[ \\t]+(int|float|string|variant|\\w*(list|matrix))[ \\t]+[^\\s=]++=");

    /**
     * Where a parameter stands.
     *
     * @param line from 1; 0 in the header of a .dat file
     */
    public record Origin(Path file, int line, String section) {
        /** The start of an error message. */
        public String place() {
            return file + (line > 0 ? ", line " + line : "") + ": ";
        }
    }

    private record Line(String text, Origin origin) {}

    private final Map<String, Line> lines = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** Reads a .prm file, or the header of a .dat file. Throws {@link InputException} if it is neither. */
    public static Parameters read(Path path) {
        try {
            if (DatFile.isOne(path)) {
                try (DatFile recording = DatFile.open(path)) {
                    return recording.parameters();
                }
            }
            byte[] bytes = BinaryFile.head(path, FileLimits.HEADER_BYTES + 1);
            if (bytes.length > FileLimits.HEADER_BYTES) {
                throw new InputException(path + " is larger than " + (FileLimits.HEADER_BYTES >> 20)
                        + " MiB, so it is no parameter file; check the order of the arguments.");
            }
            return parse(path, bytes);
        } catch (IOException e) {
            throw new InputException("Cannot read " + path + ": " + Words.reason(e) + ".", e);
        }
    }

    /** Whether {@link #read} is meant for this file, by its name or its start. */
    public static boolean areIn(Path path) {
        try {
            // A pipe can be read only once.
            return Siblings.extension(path).equals("prm")
                    || DatFile.isOne(path)
                    || (Files.isRegularFile(path)
                            && LOOKS_LIKE_A_LINE
                                    .matcher(TextDecoding.decode(BinaryFile.head(path, HEAD_BYTES))
                                            .stripLeading())
                                    .lookingAt());
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** Takes on the parameters of a file that is loaded after those so far, and so wins. */
    public void load(Parameters later) {
        later.lines.keySet().forEach(name -> lines.remove(name.startsWith("/") ? name.substring(1) : "/" + name));
        lines.putAll(later.lines);
    }

    /** Forgets all parameters but those of these names. */
    public void retain(Predicate<String> names) {
        lines.keySet().removeIf(names.negate());
    }

    /** The names as they are written, in the order of the alphabet. */
    public List<String> names() {
        return List.copyOf(lines.keySet());
    }

    /** Empty where there is no parameter of that name. */
    public Optional<Origin> originOf(String name) {
        return find(name).map(Line::origin);
    }

    /** The parameter; one without values where there is none of that name. */
    public Parameter get(String name) {
        return find(name).map(line -> Parameter.parse(line.text())).orElseGet(() -> Parameter.absent(name));
    }

    /** Returns whether it is a parameter line. A later one replaces an earlier one of the same name. */
    boolean add(String line, Path file, int number) {
        String name = Parameter.nameIn(line);
        if (!name.isEmpty()) {
            String section = Parameter.unescape(line.strip().split("\\s+", 2)[0]);
            lines.put(name, new Line(line, new Origin(file, number, section)));
        }
        return !name.isEmpty();
    }

    private Optional<Line> find(String name) {
        return Optional.ofNullable(lines.getOrDefault(name, lines.get("/" + name)));
    }

    /** As UTF-8 with each byte as one character, since escapes stand for bytes. Fragments pasted together may differ in encoding. */
    private static List<String> linesOf(byte[] bytes) {
        String raw = new String(bytes, StandardCharsets.ISO_8859_1);
        boolean isUtf16 = raw.chars().limit(4).anyMatch(unit -> unit == 0);
        Stream<String> lines = isUtf16
                ? TextDecoding.decode(bytes).lines()
                : raw.lines()
                        .map(line ->
                                TextFile.decode(line.getBytes(StandardCharsets.ISO_8859_1), TextDecoding.WINDOWS_1252));
        // Old editors end a file with Ctrl-Z.
        return lines.map(line -> line.replaceAll("[\\uFEFF\\x1A]", "").replace('\u00A0', ' '))
                .map(line -> new String(line.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1))
                .toList();
    }

    private static Parameters parse(Path path, byte[] bytes) {
        List<String> texts = linesOf(bytes);
        Parameters parameters = new Parameters();
        for (int number = 1; number <= texts.size(); number++) {
            String line = texts.get(number - 1).strip();
            if (!line.isEmpty()
                    && !line.startsWith("//")
                    && !line.startsWith("#")
                    && !parameters.add(line, path, number)) {
                throw new InputException(
                        path + ", line " + number + ": " + Numbers.quote(line)
                                + " is no BCI2000 parameter; write 'section type name= value', with a blank after the = and none before.");
            }
        }
        if (parameters.lines.isEmpty()) {
            throw new InputException(path + " holds no BCI2000 parameters; save them again.");
        }
        return parameters;
    }
}
