package org.cortiloop.drivers.recording;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** An XDF file, plain or gzipped. */
public final class XdfFuzzTest extends RecordingTarget {
    private static final XdfFuzzTest TARGET = new XdfFuzzTest();

    public XdfFuzzTest() {
        super("a.xdf", "a.xdf");
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.tryOut(input);
    }

    @Override
    protected List<byte[]> seeds() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream gzip = new java.util.zip.GZIPOutputStream(packed)) {
            gzip.write(Samples.xdf().toArray());
        }
        return List.of(Samples.xdf().toArray(), packed.toByteArray());
    }
}
