package org.cortiloop.drivers.recording;

import java.io.IOException;
import java.util.List;

/** The files of a TDT block. */
public final class TdtFuzzTest extends RecordingTarget {
    private static final TdtFuzzTest TARGET = new TdtFuzzTest();

    public TdtFuzzTest() {
        super("", "tank_block.tsq", "tank_block.tev", "tank_block_RAW1_Ch1.sev", "tank_block_RAW1_Ch1-1h.sev");
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.tryOut(input);
    }

    @Override
    protected List<byte[]> seeds() throws IOException {
        return List.of(seed(Samples::tdt), seed(Samples::sev), seed(folder -> Samples.sev(Samples.tdt(folder))));
    }
}
