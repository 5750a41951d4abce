package org.cortiloop.drivers.tdt;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.SampleType;
import org.cortiloop.drivers.parsing.Siblings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/**
 * The stores that have a .sev file for each channel and hour: a header of 40 bytes, then samples.
 *
 * <pre>
 * 0 uint64 file size   8 "SEV"   11 version   12 store name   16 uint16 channel   18 uint16 channels
 * 20 uint16 bytes per sample   24 format   25 decimation   26 uint16 rate code
 * </pre>
 */
final class SevFiles {
    private static final int HEADER_BYTES = 40;
    private static final double HEADERLESS_RATE_HZ = 24414.0625;
    private static final Pattern NAME = Pattern.compile("(?i)(?:.*_)?([^_]+)_+ch(\\d{1,5})(?:-(\\d{1,5})h)?");

    private record Part(String store, int channel, int hour, SampleType type, double rateHz, BinaryFile file) {
        long sampleCount() {
            return (file.size() - HEADER_BYTES) / type.bytes();
        }
    }

    private SevFiles() {}

    static List<Track> tracks(List<Path> paths, OpenFiles files, List<String> warnings) throws IOException {
        Map<String, List<Part>> byChannel = new TreeMap<>();
        Set<String> headerless = new TreeSet<>();
        for (Path path : paths) {
            Part part = read(path, files.open(path), headerless);
            byChannel
                    .computeIfAbsent(part.store() + " " + part.channel(), key -> new ArrayList<>())
                    .add(part);
        }
        if (!headerless.isEmpty()) {
            warnings.add("The .sev files of " + Words.list(headerless)
                    + " are too old to name a rate; float32 at 24414.0625 Hz was assumed.");
        }
        return byChannel.values().stream().map(SevFiles::join).toList();
    }

    private static Part read(Path path, BinaryFile file, Set<String> headerless) throws IOException {
        byte[] bytes = file.bytes(0, HEADER_BYTES);
        ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int version = bytes[11] & 0xFF;
        Matcher name = NAME.matcher(Siblings.stem(path));
        boolean named = name.matches();
        if (version > 3 || (version < 3 && !named)) {
            throw new InputException(
                    path.getFileName()
                            + (version > 3
                                    ? " is of version " + version + ", and only 0 to 3 can be read."
                                    : " does not say which store it holds; give it back its name, which ends like _Wav1_Ch1.sev."));
        }
        String store = version == 3 ? new String(bytes, 12, 4, StandardCharsets.ISO_8859_1).trim() : name.group(1);
        int hour = named && name.group(3) != null ? Integer.parseInt(name.group(3)) : 0;
        if (version == 0) {
            headerless.add(store);
            return new Part(store, Integer.parseInt(name.group(2)), hour, SampleType.FLOAT32, HEADERLESS_RATE_HZ, file);
        }
        double rateHz = Math.scalb(BlockIndex.CLOCK_HZ, header.getChar(26) - 12) / (bytes[25] & 0xFF);
        return new Part(store, header.getChar(16), hour, Track.typeOf(bytes[24] & 7, store), rateHz, file);
    }

    private static Track join(List<Part> parts) {
        parts.sort(Comparator.comparingInt(Part::hour));
        Part head = parts.get(0);
        for (int hour = 0; hour < parts.size(); hour++) {
            if (parts.get(hour).hour() != hour) {
                throw new InputException("Channel " + head.channel() + " of the store " + Numbers.quote(head.store())
                        + " needs exactly one .sev file for hour " + hour + "; keep one whole block in a folder.");
            }
        }
        Track track = new Track(head.store(), head.channel(), head.rateHz(), head.type(), (first, count, values) -> {
            long partStart = 0;
            for (Part part : parts) {
                long from = Math.max(first, partStart);
                long to = Math.min(first + count, partStart + part.sampleCount());
                if (from < to) {
                    OpenFiles.read(
                            part.file(),
                            HEADER_BYTES + (from - partStart) * part.type().bytes(),
                            part.type(),
                            (int) (to - from),
                            values,
                            (int) (from - first));
                }
                partStart += part.sampleCount();
            }
        });
        track.append(parts.stream().mapToLong(Part::sampleCount).sum(), 0);
        return track;
    }
}
