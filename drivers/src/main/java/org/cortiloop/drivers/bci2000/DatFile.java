package org.cortiloop.drivers.bci2000;

import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.dsp.input.InputException;

/** What a .dat file holds besides its signal: the parameters of its run, and every state at every sample. */
public final class DatFile implements Closeable {
    private static final Pattern START = Pattern.compile("HeaderLen=|BCI2000V=");
    private static final int START_BYTES = 16;

    private final BinaryFile file;
    private final DatHeader header;
    private final Map<String, State> states = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    private DatFile(BinaryFile file) throws IOException {
        this.file = file;
        header = DatHeader.read(file);
        header.states().forEach(state -> states.put(state.name(), state));
    }

    /** Whether the path leads to a file that starts as a .dat file does. */
    public static boolean isOne(Path path) throws IOException {
        return Files.isRegularFile(path) && startsOne(BinaryFile.head(path, START_BYTES));
    }

    /** Throws {@link InputException} if the header is damaged. */
    public static DatFile open(Path path) throws IOException {
        try {
            return new BinaryFile(path).handTo(DatFile::new);
        } catch (InputException e) {
            throw new InputException(path + ": " + e.getMessage(), e);
        }
    }

    static boolean startsOne(byte[] head) {
        return START.matcher(new String(head, StandardCharsets.ISO_8859_1)).lookingAt();
    }

    public Parameters parameters() {
        return header.parameters();
    }

    public boolean hasState(String name) {
        return states.containsKey(name);
    }

    /** A state that the file {@link #hasState has}, at one of its samples. */
    public long state(String name, long sample) throws IOException {
        return Objects.requireNonNull(states.get(name)).valueIn(header.statesAt(file, sample));
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
