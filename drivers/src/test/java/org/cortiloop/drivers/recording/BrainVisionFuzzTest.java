package org.cortiloop.drivers.recording;

import java.io.IOException;
import java.util.List;
import org.cortiloop.drivers.export.ExportFormat;

/** The three files of a BrainVision recording. */
public final class BrainVisionFuzzTest extends RecordingTarget {
    private static final BrainVisionFuzzTest TARGET = new BrainVisionFuzzTest();

    public BrainVisionFuzzTest() {
        super("a.vhdr", "a.vhdr", "a.vmrk", "a.eeg");
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.tryOut(input);
    }

    @Override
    protected List<byte[]> seeds() throws IOException {
        Bytes six = new Bytes().add(1f, 2f, 3f, 4f, 5f, 6f);
        String shorts = "[Binary Infos]\nBinaryFormat=INT_16\nUseBigEndianOrder=YES\nDataOffset=2\nTrailerSize=2";
        String ascii = "[ASCII Infos]\nDecimalSymbol=.\nSkipLines=0\nSkipColumns=1";
        return List.of(
                exported(ExportFormat.BRAINVISION),
                seed(folder -> Samples.brainVision(folder, "DataOrientation=VECTORIZED\nDataPoints=5", shorts, six)),
                seed(folder -> Samples.brainVision(
                        folder, "DataFormat=ASCII", ascii, new Bytes().add("0 1 2\n1 3 4\n2 5 6\n"))),
                seed(folder -> Samples.brainVision(
                        folder,
                        "DataFormat=ASCII\nDataOrientation=VECTORIZED",
                        ascii,
                        new Bytes().add("a 1 2 3\nb 4 5 6\n"))));
    }
}
