package org.cortiloop.drivers.xdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.drivers.parsing.TextFile;
import org.cortiloop.dsp.input.TextDecoding;

/** Reads onwards through part of a file, and never past its end. */
final class ChunkCursor {
    /** The bytes are not what the format allows here. */
    static final class Damage extends IOException {
        private static final long serialVersionUID = 1L;

        Damage(long position) {
            super("it is damaged at byte " + position);
        }
    }

    private final BinaryFile file;
    private final long end;
    private long position;

    ChunkCursor(BinaryFile file, long position, long end) {
        this.file = file;
        this.position = position;
        this.end = end;
    }

    long position() {
        return position;
    }

    long remaining() {
        return end - position;
    }

    /** A buffer positioned at the next bytes, which are then behind the cursor. */
    ByteBuffer take(long length) throws IOException {
        if (length < 0 || length > remaining() || length > FileLimits.HEADER_BYTES) {
            throw new Damage(position);
        }
        position += length;
        return file.at(position - length, (int) length);
    }

    /** A byte that gives the width, then an unsigned number of that width. */
    long varint() throws IOException {
        return switch (take(1).get()) {
            case 1 -> take(1).get() & 0xFF;
            case 4 -> Integer.toUnsignedLong(take(4).getInt());
            case 8 -> take(8).getLong();
            default -> throw new Damage(position - 1);
        };
    }

    /** The time stamp that opens a sample, or NaN where it is left out. */
    double stamp() throws IOException {
        byte width = take(1).get();
        if (width != 0 && width != Double.BYTES) {
            throw new Damage(position - 1);
        }
        return width == 0 ? Double.NaN : take(Double.BYTES).getDouble();
    }

    String text(long length) throws IOException {
        ByteBuffer source = take(length);
        byte[] bytes = new byte[(int) length];
        source.get(bytes);
        return TextFile.decode(bytes, TextDecoding.WINDOWS_1252);
    }
}
