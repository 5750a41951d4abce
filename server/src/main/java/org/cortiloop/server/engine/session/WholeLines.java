package org.cortiloop.server.engine.session;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cortiloop.dsp.input.InputException;
import org.jspecify.annotations.Nullable;

/** Reads the finished lines of an append-only file. A line that a crash cut short, or a missing file, gives nothing. */
final class WholeLines implements Closeable {
    private static final int MAX_LINE_BYTES = 8 << 20;

    private final Path file;
    private final InputStream in;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private long number;

    WholeLines(Path file) throws IOException {
        this.file = file;
        in = Files.exists(file) ? new BufferedInputStream(Files.newInputStream(file)) : InputStream.nullInputStream();
    }

    @Nullable
    String next() throws IOException {
        line.reset();
        // After a power cut, some file systems show zeros where data never arrived.
        for (int next = in.read(); next > 0; next = in.read()) {
            if (next == '\n') {
                number++;
                return line.toString(StandardCharsets.UTF_8).strip();
            }
            if (line.size() == MAX_LINE_BYTES) {
                throw new InputException(file + ", line " + (number + 1)
                        + ": This line is over 8 MB long; restore the file from a copy.");
            }
            line.write(next);
        }
        return null;
    }

    long number() {
        return number;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
