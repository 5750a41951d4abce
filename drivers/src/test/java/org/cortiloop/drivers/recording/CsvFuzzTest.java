package org.cortiloop.drivers.recording;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.cortiloop.drivers.export.ExportFormat;
import org.cortiloop.dsp.testing.Parts;

/** A table of samples. */
public final class CsvFuzzTest extends RecordingTarget {
    private static final CsvFuzzTest TARGET = new CsvFuzzTest();

    public CsvFuzzTest() {
        super("a.csv", "a.csv");
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.tryOut(input);
    }

    @Override
    protected List<byte[]> seeds() throws IOException {
        return List.of(
                exported(ExportFormat.CSV),
                Parts.bytes(Samples.DSI),
                Parts.bytes(
                        "time;C3 (mV);Status;marker\ns;;;\n0,0;1;0;\n0,1;2;1;\"a\"\n0,2;n/a;0;\n0,9;4;0;\n1,0;5;0;\n"),
                Parts.bytes(
                        "Title\ntimestamp\tC3\n2024-01-02T10:00:00.000Z\t1\n2024-01-02T10:00:00.004Z\t2\n2024-01-02T10:00:00.008Z\t3\n"),
                "time_ms C3\r\n0 1\r\n4 2\r\n8 3\r\n".getBytes(StandardCharsets.UTF_16));
    }
}
