package org.cortiloop.drivers.recording;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Builds little-endian test files. */
public final class Bytes {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    /** Adds each part at the width of its type; text goes in as Latin-1. */
    public Bytes add(Object... parts) {
        for (Object part : parts) {
            if (part instanceof String text) {
                out.writeBytes(text.getBytes(StandardCharsets.ISO_8859_1));
            } else if (part instanceof Bytes more) {
                out.writeBytes(more.toArray());
            } else if (part instanceof Double value) {
                integer(Double.doubleToRawLongBits(value), 8);
            } else if (part instanceof Float value) {
                integer(Float.floatToRawIntBits(value), 4);
            } else {
                integer(
                        ((Number) part).longValue(),
                        part instanceof Byte ? 1 : part instanceof Short ? 2 : part instanceof Integer ? 4 : 8);
            }
        }
        return this;
    }

    public Bytes integer(long value, int width) {
        for (int i = 0; i < width; i++) {
            out.write((int) (value >> (8 * i)));
        }
        return this;
    }

    public int size() {
        return out.size();
    }

    public byte[] toArray() {
        return out.toByteArray();
    }

    public Path writeTo(Path file) throws IOException {
        return Files.write(file, toArray());
    }
}
