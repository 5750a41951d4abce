package org.cortiloop.drivers.brainvision;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.BlockedFrames;
import org.cortiloop.drivers.parsing.ChannelNames;
import org.cortiloop.drivers.parsing.FrameReader;
import org.cortiloop.drivers.parsing.InterleavedFrames;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.SampleType;
import org.cortiloop.drivers.parsing.Siblings;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.StoredRecording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/** Opens the three files of a set, starting from the header. */
final class BrainVisionReader {
    static final List<String> DATA_EXTENSIONS = List.of("eeg", "dat", "seg", "avg");

    private record Samples(long count, FrameReader reader) {}

    private final Path vhdr;
    private final VhdrHeader header;
    private final List<String> warnings = new ArrayList<>();

    BrainVisionReader(Path vhdr) throws IOException {
        this.vhdr = vhdr;
        header = new VhdrHeader(vhdr);
    }

    Recording open() throws IOException {
        header.choice(VhdrHeader.COMMON, "DataType", false, "TIMEDOMAIN");
        boolean vectorized = header.choice(VhdrHeader.COMMON, "DataOrientation", false, "MULTIPLEXED", "VECTORIZED")
                .equals("VECTORIZED");
        boolean ascii = header.choice(VhdrHeader.COMMON, "DataFormat", false, "BINARY", "ASCII")
                .equals("ASCII");
        SampleType type = ascii ? SampleType.FLOAT64 : binaryType();
        List<VhdrHeader.Scaled> scaled = header.channels(
                switch (type) {
                    case INT16 -> Short.MAX_VALUE;
                    case INT32 -> Integer.MAX_VALUE;
                    default -> 0;
                });
        List<Channel> channels = ChannelNames.distinct(
                scaled.stream().map(VhdrHeader.Scaled::channel).toList(), warnings);
        ChannelLayout layout = new ChannelLayout(channels, header.rateHz());
        double[] gains = scaled.stream().mapToDouble(VhdrHeader.Scaled::gain).toArray();
        Path data = companion("DataFile", DATA_EXTENSIONS);
        if (data == null) {
            throw new InputException("The data file " + Numbers.quote(header.text(VhdrHeader.COMMON, "DataFile"))
                    + " is missing, and so is " + Siblings.stem(vhdr) + ".eeg; put it in the header's folder.");
        }
        MarkerFile markers = readMarkers();
        String dataName = String.valueOf(data.getFileName());
        return new BinaryFile(data, vectorized && !ascii ? 0 : 1 << 16).handTo(file -> {
            Samples samples =
                    ascii ? text(file, dataName, vectorized, gains) : binary(file, dataName, vectorized, type, gains);
            long announced = header.count(VhdrHeader.COMMON, "DataPoints");
            if (announced > 0 && announced != samples.count()) {
                warnings.add("The header announces " + announced + " samples, and " + dataName + " holds "
                        + samples.count() + ".");
            }
            return new StoredRecording(
                    "BrainVision",
                    layout,
                    samples.count(),
                    markers.markers(),
                    markers.gaps(samples.count()),
                    List.of(),
                    warnings,
                    samples.reader(),
                    file);
        });
    }

    private SampleType binaryType() {
        return switch (header.choice(
                VhdrHeader.BINARY,
                "BinaryFormat",
                true,
                "INT_16",
                "UINT_16",
                "INT_32",
                "IEEE_FLOAT_32",
                "IEEE_FLOAT_64")) {
            case "INT_16" -> SampleType.INT16;
            case "UINT_16" -> SampleType.UINT16;
            case "INT_32" -> SampleType.INT32;
            case "IEEE_FLOAT_32" -> SampleType.FLOAT32;
            default -> SampleType.FLOAT64;
        };
    }

    private Samples text(BinaryFile file, String name, boolean vectorized, double[] gains) throws IOException {
        AsciiFrames frames = new AsciiFrames(file, name, header, vectorized, gains, warnings);
        return new Samples(frames.sampleCount(), new BlockedFrames(gains.length, frames.sampleCount(), frames));
    }

    private Samples binary(BinaryFile file, String name, boolean vectorized, SampleType type, double[] gains) {
        boolean bigEndian = header.choice(VhdrHeader.BINARY, "UseBigEndianOrder", false, "NO", "YES")
                .equals("YES");
        if (bigEndian && type.isFloat()) {
            warnings.add(
                    "The floats were read as big-endian, as the header says; other programs may ignore that line.");
        }
        ByteOrder order = bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        long start = header.count(VhdrHeader.BINARY, "DataOffset");
        long bytes = Math.max(0, file.size() - start - header.count(VhdrHeader.BINARY, "TrailerSize"));
        int frameBytes = gains.length * type.bytes();
        long count = bytes / frameBytes;
        if (!vectorized) {
            if (bytes % frameBytes != 0) {
                warnings.add(name + " ends in the middle of a sample, which was left out.");
            }
            return new Samples(
                    count,
                    new InterleavedFrames(file, start, frameBytes, type, order, new double[gains.length], gains));
        }
        long announced = header.count(VhdrHeader.COMMON, "DataPoints");
        if (announced > count || (announced == 0 && bytes % frameBytes != 0)) {
            throw new InputException(
                    name
                            + " is cut short, and as it holds one channel after the other, whole channels are missing; copy it again.");
        }
        long points = announced > 0 ? announced : count;
        return new Samples(
                points,
                new BlockedFrames(gains.length, points, new VectorizedFrames(file, start, points, type, order, gains)));
    }

    private MarkerFile readMarkers() throws IOException {
        MarkerFile markers = new MarkerFile();
        String named = header.text(VhdrHeader.COMMON, "MarkerFile");
        Path vmrk = companion("MarkerFile", List.of("vmrk"));
        if (vmrk != null) {
            markers.read(vmrk, warnings);
        } else if (!named.isEmpty()) {
            warnings.add("The marker file " + Numbers.quote(named) + " is missing, so markers and gaps are unknown.");
        }
        return markers;
    }

    /** The file that the header names, or else the one that is called like the header. Never one in another folder. */
    private @Nullable Path companion(String key, List<String> extensions) throws IOException {
        String stem = Siblings.stem(vhdr);
        String link = header.text(VhdrHeader.COMMON, key);
        String named = link.substring(Math.max(link.lastIndexOf('/'), link.lastIndexOf('\\')) + 1)
                .replace("$b", stem);
        Path linked = Siblings.find(vhdr, List.of(named));
        if (linked != null) {
            return linked;
        }
        Path alike = Siblings.find(
                vhdr,
                extensions.stream()
                        .sorted(Comparator.comparing(extension -> !named.endsWith(extension)))
                        .map(extension -> stem + "." + extension)
                        .toList());
        if (alike != null && !link.isEmpty()) {
            warnings.add("The header names " + Numbers.quote(link) + ", which is missing; " + alike.getFileName()
                    + " was read instead.");
        }
        return alike;
    }
}
