package org.cortiloop.drivers.recording;

import java.io.IOException;
import java.util.List;

/** A BCI2000 recording. */
public final class DatFuzzTest extends RecordingTarget {
    private static final DatFuzzTest TARGET = new DatFuzzTest();

    public DatFuzzTest() {
        super("a.dat", "a.dat");
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.tryOut(input);
    }

    @Override
    protected List<byte[]> seeds() throws IOException {
        return List.of(seed(folder -> Samples.bci2000(folder.resolve("a.dat"))));
    }
}
