package org.cortiloop.drivers.tdt;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.drivers.parsing.LongList;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.SampleType;
import org.cortiloop.drivers.parsing.Siblings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/**
 * A block's .tsq file: records of 40 bytes, of which the second marks the start.
 *
 * <pre>
 * 0 int32 size in words, with these 10   4 int32 type   8 store name   12 uint16 channel   14 uint16 sort code
 * 16 float64 Unix time   24 int64 position in the .tev file, or float64 value   32 int32 format   36 float32 rate
 * </pre>
 */
final class BlockIndex {
    static final int RECORD_BYTES = 40;
    static final int MARK = 0x8801;
    static final double CLOCK_HZ = 25e6;
    private static final int STROBE_ON = 0x0101;
    private static final int STROBE_OFF = 0x0102;
    private static final int STREAM = 0x8101;
    private static final int KIND_BITS = 0xFF0F;
    private static final int IN_SEV_FILES = 0x10;
    private static final int STOP_MARK = 2;

    /** A strobe, with its time in the block. */
    record Event(double timeS, String label) {}

    /** A track, and the positions of its equally long runs of samples. */
    private record Runs(Track track, int length, LongList positions) {}

    final List<Event> events = new ArrayList<>();

    /** Every stream store, wanted or not. */
    final Set<String> stores = new TreeSet<>();

    final Set<String> storesInSevFiles = new TreeSet<>();
    private final Map<String, Runs> runs = new HashMap<>();
    private final Path tsq;
    private final OpenFiles files;
    private final Predicate<String> wanted;
    private @Nullable BinaryFile tev;
    private long beyondEnd;

    BlockIndex(Path tsq, OpenFiles files, Predicate<String> wanted, List<String> warnings) throws IOException {
        this.tsq = tsq;
        this.files = files;
        this.wanted = wanted;
        try (BinaryFile index = new BinaryFile(tsq)) {
            double startS = record(index, 1).getDouble(16);
            if (record(index, 1).getInt(4) != MARK || !Double.isFinite(startS)) {
                throw new InputException(
                        tsq.getFileName() + " lacks the mark of the block's start at byte 40; it is damaged.");
            }
            boolean stopped = false;
            for (long number = 2; number < index.size() / RECORD_BYTES; number++) {
                ByteBuffer record = record(index, number);
                stopped |= record.getInt(4) == MARK && record.getInt(8) == STOP_MARK;
                double timeS = record.getDouble(16) - startS;
                if (record.getInt(8) != 0 && Double.isFinite(timeS)) {
                    add(record, timeS, number);
                }
            }
            if (!stopped) {
                warnings.add("The block has no mark of its end, as after a crash; it was read as far as it goes.");
            }
        }
        if (beyondEnd > 0) {
            warnings.add("The .tev file is cut short; runs of samples that are missing from it: " + beyondEnd + ".");
        }
    }

    List<Track> tracks() {
        return runs.values().stream().map(Runs::track).toList();
    }

    private static ByteBuffer record(BinaryFile index, long number) throws IOException {
        return index.at(number * RECORD_BYTES, RECORD_BYTES).slice().order(ByteOrder.LITTLE_ENDIAN);
    }

    private void add(ByteBuffer record, double timeS, long number) throws IOException {
        byte[] name = new byte[4];
        record.get(8, name);
        String store = new String(name, StandardCharsets.ISO_8859_1).trim();
        int kind = record.getInt(4) & KIND_BITS;
        if (kind == STROBE_ON || kind == STROBE_OFF) {
            FileLimits.requireRoom(events.size(), FileLimits.MARKERS, "markers");
            events.add(new Event(timeS, store + "=" + Words.number(record.getDouble(24))));
        } else if (kind == STREAM) {
            stores.add(store);
            FileLimits.requireChannelCount(stores.size());
            if (wanted.test(store) && (record.getInt(4) & IN_SEV_FILES) != 0) {
                storesInSevFiles.add(store);
            } else if (wanted.test(store)) {
                addRun(record, store, timeS, number);
            }
        }
    }

    private void addRun(ByteBuffer record, String store, double timeS, long number) throws IOException {
        SampleType type = Track.typeOf(record.getInt(32), store);
        long bytes = 4L * record.getInt(0) - RECORD_BYTES;
        long position = record.getLong(24);
        int channel = record.getChar(12);
        Runs known = runs.get(store + " " + channel);
        if (bytes < type.bytes()
                || bytes > FileLimits.RECORD_BYTES
                || position < 0
                || (known != null && (known.track().type != type || known.length() != bytes / type.bytes()))) {
            throw new InputException("Record " + number + " of " + tsq.getFileName()
                    + " gives a size or position that does not fit the store " + Numbers.quote(store)
                    + "; the index is damaged.");
        }
        BinaryFile samples = tev();
        if (position > samples.size() - bytes) {
            beyondEnd++;
            return;
        }
        if (known == null) {
            FileLimits.requireChannelCount(runs.size() + 1L);
            int length = (int) (bytes / type.bytes());
            LongList positions = new LongList();
            Track track = new Track(store, channel, exactRateHz(record.getFloat(36)), type, (first, count, values) -> {
                for (int done = 0; done < count; ) {
                    int within = (int) ((first + done) % length);
                    int part = Math.min(count - done, length - within);
                    OpenFiles.read(
                            samples,
                            positions.get((int) ((first + done) / length)) + (long) within * type.bytes(),
                            type,
                            part,
                            values,
                            done);
                    done += part;
                }
            });
            known = new Runs(track, length, positions);
            runs.put(store + " " + channel, known);
        }
        known.positions().add(position);
        known.track().append(known.length(), timeS);
    }

    /** The index rounds the rate to a float, but it is a whole fraction of the device's clock. */
    private static double exactRateHz(float stored) {
        double exact = CLOCK_HZ / Math.rint(CLOCK_HZ / stored);
        return (float) exact == stored && stored != Math.rint(stored) ? exact : stored;
    }

    private BinaryFile tev() throws IOException {
        if (tev == null) {
            String name = Siblings.stem(tsq) + ".tev";
            Path path = Siblings.find(tsq, List.of(name));
            if (path == null) {
                throw new InputException(
                        "The block's samples are in " + name + ", which is missing; put it beside the .tsq file.");
            }
            tev = files.open(path);
        }
        return tev;
    }
}
