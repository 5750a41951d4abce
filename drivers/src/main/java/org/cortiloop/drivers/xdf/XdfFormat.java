package org.cortiloop.drivers.xdf;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.RecordingFormat;

/** Reads XDF 1.0, plain or gzipped. */
public final class XdfFormat implements RecordingFormat {
    private static final String MAGIC = "XDF:";

    @Override
    public String name() {
        return "XDF";
    }

    @Override
    public boolean recognises(Path path, byte[] head) {
        if (startsWithMagic(head)) {
            return true;
        }
        try (InputStream unpacked = new GZIPInputStream(new ByteArrayInputStream(head))) {
            return startsWithMagic(unpacked.readNBytes(MAGIC.length()));
        } catch (IOException notGzip) {
            return false;
        }
    }

    @Override
    public Recording open(Path path, ReadOptions options) throws IOException {
        boolean plain = startsWithMagic(BinaryFile.head(path, MAGIC.length()));
        return (plain ? new BinaryFile(path) : unpack(path)).handTo(file -> new XdfReader(file, options).open());
    }

    /** Gzip cannot be read from the middle, so it is unpacked to a file that has no name while it is open. */
    private static BinaryFile unpack(Path path) throws IOException {
        Path copy = Files.createTempFile("cortiloop", ".xdf");
        try (InputStream packed = Files.newInputStream(path);
                InputStream in = new GZIPInputStream(packed, 1 << 16);
                OutputStream out = Files.newOutputStream(copy)) {
            in.transferTo(out);
            return new BinaryFile(copy);
        } finally {
            Files.delete(copy);
        }
    }

    private static boolean startsWithMagic(byte[] head) {
        return new String(head, StandardCharsets.ISO_8859_1).startsWith(MAGIC);
    }
}
