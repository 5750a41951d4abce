package org.cortiloop.drivers.parsing;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cortiloop.dsp.input.InputException;

/** A file that is read at any position through one reused buffer. */
public final class BinaryFile implements Closeable {
    private final Path path;
    private final FileChannel channel;
    private final long size;
    private final int readAheadBytes;
    private ByteBuffer window = ByteBuffer.allocate(0);
    private long windowStart;

    /** Makes something that owns an open file. */
    public interface Opener<T> {
        T open(BinaryFile file) throws IOException;
    }

    public BinaryFile(Path path) throws IOException {
        this(path, 1 << 16);
    }

    /** @param readAheadBytes 0 suits reads that jump about */
    public BinaryFile(Path path, int readAheadBytes) throws IOException {
        this.path = path;
        this.readAheadBytes = readAheadBytes;
        channel = FileChannel.open(path);
        size = channel.size();
    }

    /** A file's first bytes, or all if it has fewer. */
    public static byte[] head(Path path, int length) throws IOException {
        try (InputStream in = Files.newInputStream(path)) {
            return in.readNBytes(length);
        }
    }

    /** Passes this file on to a new owner, and closes it if making that owner fails. */
    public <T> T handTo(Opener<T> opener) throws IOException {
        try {
            return opener.open(this);
        } catch (IOException | RuntimeException failure) {
            close();
            throw failure;
        }
    }

    public Path path() {
        return path;
    }

    /** The size at the time of opening. */
    public long size() {
        return size;
    }

    /** A little-endian buffer, good until the next call, whose position is at the bytes asked for. More may follow. */
    public ByteBuffer at(long position, int length) throws IOException {
        if (position < 0 || length < 0 || position > size - length) {
            throw new InputException(path.getFileName() + " ends at byte " + size + ", but " + length
                    + " bytes are needed at byte " + position + "; it is cut short or damaged.");
        }
        if (position < windowStart || position + length > windowStart + window.limit()) {
            fill(position, (int) Math.min(Math.max(length, readAheadBytes), size - position));
        }
        return window.position((int) (position - windowStart)).order(ByteOrder.LITTLE_ENDIAN);
    }

    public byte[] bytes(long position, int length) throws IOException {
        ByteBuffer source = at(position, length);
        byte[] copy = new byte[length];
        source.get(copy);
        return copy;
    }

    private void fill(long position, int length) throws IOException {
        if (window.capacity() < length) {
            window = ByteBuffer.allocate(length);
        }
        windowStart = position;
        window.clear().limit(length);
        try {
            while (window.hasRemaining()) {
                if (channel.read(window, position + window.position()) < 0) {
                    throw new EOFException(path + " became shorter while it was read");
                }
            }
        } finally {
            window.flip();
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
