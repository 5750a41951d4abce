package org.cortiloop.dsp.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.ProtocolException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.InputException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;

/**
 * A parser under the fuzzer: any input is read or refused in plain words. As a test it replays the seeds, and the inputs
 * under {@code src/test/fuzz/NAME} that once showed a fault, of which those called {@code refused-*} may not be read. {@code benchmarks/scripts/fuzz} searches for new ones
 * through the {@code fuzzerTestOneInput} of each subclass.
 */
public abstract class FuzzTarget {
    /** The script's heap cap, which a test cannot set for itself. */
    private static final long MAX_ALLOCATED_BYTES = 256 << 20;

    private static final Pattern JAVA_WORDS = Pattern.compile("Exception|java\\.lang|org\\.cortiloop|com\\.fasterxml");

    private Path folder;

    /** Sound inputs, each of which must be read. */
    protected abstract List<byte[]> seeds() throws IOException;

    /** Puts the input through the parser, asserts what must hold of the result, and returns whether it came to anything. */
    protected abstract boolean read(byte[] input) throws IOException;

    /** Returns whether the input was read, and throws if it was neither that nor refused in order. */
    protected final boolean tryOut(byte[] input) throws IOException {
        try {
            return read(input);
        } catch (InputException | ProtocolException refusal) {
            String message = Objects.requireNonNull(refusal.getMessage());
            Matcher javaWord = JAVA_WORDS.matcher(message);
            boolean sentence = refusal instanceof ProtocolException || message.endsWith(".") || message.endsWith("?");
            if (!sentence || (javaWord.find() && !Parts.text(input).contains(javaWord.group()))) {
                throw new AssertionError("Not in plain words: " + message, refusal);
            }
            return false;
        }
    }

    /** A folder of this target's own, from which whatever it held has been removed. */
    protected final Path emptyFolder() throws IOException {
        if (folder == null) {
            folder = Files.createTempDirectory("cortiloop-fuzz");
        }
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path path : paths.skip(1).sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
        return folder;
    }

    /** The files under {@code src/test/fuzz/NAME} whose names begin so. */
    protected final List<Path> kept(String prefix) throws IOException {
        Path kept = Prerequisites.PROJECT_ROOT.resolve(Path.of(
                getClass().getPackageName().split("\\.", -1)[2],
                "src/test/fuzz",
                getClass().getSimpleName().replace("FuzzTest", "").toLowerCase(Locale.ROOT)));
        try (Stream<Path> files = Files.isDirectory(kept) ? Files.list(kept) : Stream.empty()) {
            return files.filter(file -> file.getFileName().toString().startsWith(prefix))
                    .sorted()
                    .toList();
        }
    }

    @Test
    final void readsItsSeeds() throws IOException {
        List<byte[]> seeds = seeds();
        assertThat(seeds).isNotEmpty();
        for (byte[] seed : seeds) {
            assertThat(read(seed)).as("%.300s", Parts.text(seed)).isTrue();
        }
    }

    @Test
    final void readsOrRefusesNothingAndWhatOnceShowedAFault() throws IOException {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        assertThat(tryOut(new byte[0])).isFalse();
        for (Path file : kept("")) {
            byte[] input = Files.readAllBytes(file);
            long before = threads.getCurrentThreadAllocatedBytes();
            boolean read = Assertions.assertDoesNotThrow(() -> tryOut(input), file.toString());
            assertThat(read && file.getFileName().toString().startsWith("refused-"))
                    .as("%s was read", file)
                    .isFalse();
            assertThat(threads.getCurrentThreadAllocatedBytes() - before)
                    .as("%s", file)
                    .isLessThan(MAX_ALLOCATED_BYTES);
        }
    }

    @AfterEach
    final void removeFolder() throws IOException {
        Files.delete(emptyFolder());
        folder = null;
    }

    /** Writes the first corpus of the target class that is named into a folder. */
    public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
        FuzzTarget target = Class.forName(arguments[0])
                .asSubclass(FuzzTarget.class)
                .getConstructor()
                .newInstance();
        List<byte[]> corpus = new ArrayList<>(target.seeds());
        corpus.addAll(Lies.toldIn(corpus));
        for (Path file : target.kept("")) {
            corpus.add(Files.readAllBytes(file));
        }
        for (int i = 0; i < corpus.size(); i++) {
            Files.write(Path.of(arguments[1], Integer.toString(i)), corpus.get(i));
        }
        target.removeFolder();
    }
}
