package org.cortiloop.drivers.bci2000;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.jspecify.annotations.Nullable;

/** Makes the bytes of a .dat file of format 1.1, with float32 samples and the markers as {@link MarkerStates states}. */
public final class DatEncoder {
    private static final double USUAL_BLOCKS_PER_S = 25;
    private static final double LONGEST_BLOCK_S = 0.25;
    private static final List<String> CLOCKS = List.of("SourceTime", "StimulusTime");

    /** A state of whole bytes, and how far through its changes the file is. */
    private static final class Field {
        final String name;
        final int bytes;
        final Deque<Map.Entry<Long, Long>> coming;
        long value;

        Field(String name, Map<Long, Long> changes) {
            this.name = name;
            long highest = changes.values().stream().reduce(0L, Math::max);
            bytes = highest > 0xFFFF ? 4 : highest > 0xFF ? 2 : 1;
            coming = new ArrayDeque<>(changes.entrySet());
        }
    }

    private final ChannelLayout layout;
    private final MarkerStates states;
    private final List<Field> fields = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final int blockSamples;
    private long sample;

    /** The markers are in their order. */
    public DatEncoder(ChannelLayout layout, List<Marker> markers, long sampleCount) {
        this.layout = layout;
        states = new MarkerStates(markers, sampleCount);
        blockSamples = blockSamples(markers, layout.rateHz());
        states.changes.putIfAbsent("Running", new TreeMap<>(Map.of(0L, 1L)));
        states.changes.forEach((name, changes) -> fields.add(new Field(name, changes)));
        if (states.leftOut() > 0) {
            notes.add("Markers that lie past the end, or overlap with " + MarkerStates.MAX_LANES
                    + " others, were left out: " + states.leftOut() + ".");
        }
        if (layout.channels().stream().anyMatch(channel -> !channel.isVoltage() && !isPlainUnit(channel.unit()))) {
            notes.add("Units that BCI2000 cannot write became 'au'.");
        }
    }

    /** Sentences for the user on what the format cannot hold. */
    public List<String> notes() {
        return notes;
    }

    public int recordBytes() {
        return layout.count() * Float.BYTES + stateBytes();
    }

    /** The header, which names no person and no true date. */
    public byte[] header(@Nullable String participant) {
        List<String> lines = new ArrayList<>(List.of("[ State Vector Definition ] "));
        int offset = 0;
        for (String clock : CLOCKS) {
            lines.add(clock + " 16 0 " + offset + " 0");
            offset += Short.BYTES;
        }
        for (Field field : fields) {
            lines.add(field.name + " " + 8 * field.bytes + " 0 " + offset + " 0");
            offset += field.bytes;
        }
        lines.add("[ Parameter Definition ] ");
        String rate = BigDecimal.valueOf(layout.rateHz()).stripTrailingZeros().toPlainString();
        lines.addAll(List.of(
                line("Source int SourceCh", String.valueOf(layout.count())),
                line("Source int SampleBlockSize", String.valueOf(blockSamples)),
                line("Source float SamplingRate", rate),
                list("Source list ChannelNames", layout.names()),
                list("Source floatlist SourceChOffset", Collections.nCopies(layout.count(), "0")),
                list(
                        "Source floatlist SourceChGain",
                        layout.channels().stream().map(DatEncoder::gain).toList()),
                line("Storage string SubjectName", Parameter.escape(participant == null ? "" : participant)),
                line("Storage string StorageTime", "1985-01-01T00:00:00"),
                list("Storage list " + MarkerStates.LABELS, states.labels())));
        String rest = " SourceCh= " + layout.count() + " StatevectorLen= " + stateBytes() + " DataFormat= float32\r\n"
                + String.join("\r\n", lines) + "\r\n\r\n";
        // The length counts its own digits, so they have a fixed width.
        String start = "BCI2000V= 1.1 HeaderLen= ";
        int length = start.length() + 7 + rest.length();
        FileLimits.requireHeaderSize(length);
        return (start + String.format(Locale.ROOT, "%7d", length) + rest).getBytes(StandardCharsets.US_ASCII);
    }

    /** The records of the next frames. */
    public byte[] records(float[] frames, int frameCount) {
        ByteBuffer bytes = ByteBuffer.allocate(frameCount * recordBytes()).order(ByteOrder.LITTLE_ENDIAN);
        for (int frame = 0; frame < frameCount; frame++, sample++) {
            for (int channel = 0; channel < layout.count(); channel++) {
                bytes.putFloat(frames[frame * layout.count() + channel]);
            }
            short blockMs = (short) Math.round((double) (sample - sample % blockSamples) * 1000 / layout.rateHz());
            bytes.putShort(blockMs).putShort(blockMs);
            for (Field field : fields) {
                while (!field.coming.isEmpty() && field.coming.getFirst().getKey() <= sample) {
                    field.value = field.coming.removeFirst().getValue();
                }
                for (int i = 0; i < field.bytes; i++) {
                    bytes.put((byte) (field.value >> (8 * i)));
                }
            }
        }
        return bytes.array();
    }

    private int stateBytes() {
        return CLOCKS.size() * Short.BYTES
                + fields.stream().mapToInt(field -> field.bytes).sum();
    }

    /** BCI2000's tools look at a state once a block, so where states change on a grid, that is the block. */
    private static int blockSamples(List<Marker> markers, double rateHz) {
        long grid = markers.stream()
                .filter(marker -> StateValue.in(marker).isPresent())
                .map(marker -> BigInteger.valueOf(marker.sample()))
                .reduce(BigInteger.ZERO, BigInteger::gcd)
                .longValue();
        return (int)
                (grid > 1 && grid <= LONGEST_BLOCK_S * rateHz
                        ? grid
                        : Math.max(1, Math.round(rateHz / USUAL_BLOCKS_PER_S)));
    }

    private static String gain(Channel channel) {
        return channel.isVoltage() ? "1" : "1" + (isPlainUnit(channel.unit()) ? channel.unit() : "au");
    }

    private static boolean isPlainUnit(String unit) {
        return unit.matches("[\\p{L}\u00B0%]+") && Double.isNaN(new Quantity(1, unit).in("V", 0));
    }

    private static String list(String head, List<String> values) {
        return line(
                head,
                values.size()
                        + values.stream()
                                .map(value -> " " + Parameter.escape(value))
                                .collect(Collectors.joining()));
    }

    private static String line(String head, String values) {
        return head + "= " + values + " % % % // ";
    }
}
