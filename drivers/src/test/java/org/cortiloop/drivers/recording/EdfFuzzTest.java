package org.cortiloop.drivers.recording;

import java.io.IOException;
import java.util.List;
import org.cortiloop.drivers.export.ExportFormat;

/** An EDF or BDF file. */
public final class EdfFuzzTest extends RecordingTarget {
    private static final EdfFuzzTest TARGET = new EdfFuzzTest();

    public EdfFuzzTest() {
        super("a.edf", "a.edf");
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.tryOut(input);
    }

    @Override
    protected List<byte[]> seeds() throws IOException {
        return List.of(
                exported(ExportFormat.EDF),
                seed(folder -> Samples.edf(folder.resolve("a.edf"), 2, "3")),
                seed(folder -> Samples.edf(folder.resolve("a.edf"), 3, "-1")));
    }
}
