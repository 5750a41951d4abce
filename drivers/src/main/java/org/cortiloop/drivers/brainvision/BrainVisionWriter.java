package org.cortiloop.drivers.brainvision;

import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.cortiloop.drivers.parsing.MarkerText;
import org.cortiloop.drivers.parsing.Siblings;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.jspecify.annotations.Nullable;

/**
 * Writes float32 BrainVision files that can be read at any moment: every write goes to the operating system at once,
 * and closing adds nothing. One thread at a time may write; {@link #force()} may be called from another.
 */
public final class BrainVisionWriter implements Closeable {
    private static final int BUFFER_BYTES = 1 << 20;

    /** A damaged source can put a marker further out than the reader takes, and the whole file would be refused. */
    private static final long FURTHEST_SAMPLE = 999_999_999_999_999L;

    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("yyyyMMddHHmmssSSSSSS", Locale.ROOT);

    private final int channelCount;
    private final FileChannel data;
    private final FileChannel markers;
    private final Map<FileChannel, Consumer<ByteBuffer>> witnesses = new LinkedHashMap<>();
    private final Function<Path, Consumer<ByteBuffer>> witnessOf;
    private final ByteBuffer bytes = ByteBuffer.allocateDirect(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private final FloatBuffer floats = bytes.asFloatBuffer();
    private long markerCount;

    /**
     * Creates the header, and the .vmrk and .eeg files of the same name. It fails, leaving nothing, if one exists.
     *
     * @param start if known, it goes into an opening {@code New Segment} marker
     */
    public BrainVisionWriter(Path vhdr, ChannelLayout layout, @Nullable LocalDateTime start) throws IOException {
        this(vhdr, layout, start, file -> written -> {});
    }

    /** As the shorter form, and lends all that it has written to a witness for each file. */
    public BrainVisionWriter(
            Path vhdr,
            ChannelLayout layout,
            @Nullable LocalDateTime start,
            Function<Path, Consumer<ByteBuffer>> witnessOf)
            throws IOException {
        this.witnessOf = witnessOf;
        channelCount = layout.count();
        String stem = Siblings.stem(vhdr);
        Map<Path, FileChannel> created = new LinkedHashMap<>();
        try {
            data = create(vhdr.resolveSibling(stem + ".eeg"), created);
            markers = create(vhdr.resolveSibling(stem + ".vmrk"), created);
            write(
                    markers,
                    lines(
                            "Brain Vision Data Exchange Marker File, Version 1.0",
                            "",
                            "[Common Infos]",
                            "Codepage=UTF-8",
                            "DataFile=" + stem + ".eeg",
                            "",
                            "[Marker Infos]"));
            if (start != null) {
                write(markers, lines(entry(new Marker(0, 1, MarkerText.NEW_SEGMENT, "")) + "," + DATE.format(start)));
            }
            try (FileChannel header = create(vhdr, created)) {
                write(header, header(BrainVisionSyntax.escapeHeaderText(stem), layout));
                header.force(true);
            }
        } catch (IOException failure) {
            for (Map.Entry<Path, FileChannel> file : created.entrySet()) {
                file.getValue().close();
                Files.deleteIfExists(file.getKey());
            }
            throw failure;
        }
    }

    /** Appends frames, all channels of one sample after another, without allocating. */
    public void writeFrames(float[] frames, int offsetInFloats, int frameCount) throws IOException {
        int length = Math.multiplyExact(frameCount, channelCount);
        Objects.checkFromIndexSize(offsetInFloats, length, frames.length);
        for (int done = 0; done < length; ) {
            int count = Math.min(length - done, floats.capacity());
            floats.put(0, frames, offsetInFloats + done, count);
            drain(data, bytes.clear().limit(count * Float.BYTES));
            done += count;
        }
    }

    /**
     * Markers may come in any order. Control characters become blanks. One of the type {@code New Segment} is a gap to
     * every reader, unless it is at sample 0.
     */
    public void writeMarker(Marker marker) throws IOException {
        write(markers, lines(entry(marker)));
    }

    /** Writes a {@code New Segment} marker, which is read back both as a marker and as this gap. */
    public void writeGap(Gap gap) throws IOException {
        write(
                markers,
                lines(
                        BrainVisionSyntax.LOST_COMMENT + gap.lostSamples(),
                        entry(new Marker(gap.sample(), 1, MarkerText.NEW_SEGMENT, ""))));
    }

    /** Returns once all that was written is on the disk. */
    public void force() throws IOException {
        data.force(false);
        markers.force(false);
    }

    @Override
    public void close() throws IOException {
        try (markers) {
            data.close();
        }
    }

    private String entry(Marker marker) {
        return "Mk" + ++markerCount + "=" + BrainVisionSyntax.escapeField(marker.type()) + ","
                + BrainVisionSyntax.escapeField(marker.description()) + ","
                + (Math.min(marker.sample(), FURTHEST_SAMPLE) + 1)
                + "," + Math.min(marker.durationSamples(), FURTHEST_SAMPLE) + ",0";
    }

    private static String header(String stem, ChannelLayout layout) {
        // Twenty digits, so that dividing again gives the very same rate.
        BigDecimal intervalUs =
                BigDecimal.valueOf(1_000_000).divide(new BigDecimal(layout.rateHz()), new MathContext(20));
        StringBuilder text = new StringBuilder(lines(
                "Brain Vision Data Exchange Header File Version 1.0",
                "",
                "[Common Infos]",
                "Codepage=UTF-8",
                "DataFile=" + stem + ".eeg",
                "MarkerFile=" + stem + ".vmrk",
                "DataFormat=BINARY",
                "DataOrientation=MULTIPLEXED",
                "NumberOfChannels=" + layout.count(),
                "SamplingInterval=" + intervalUs.toPlainString(),
                "",
                "[Binary Infos]",
                "BinaryFormat=IEEE_FLOAT_32",
                "",
                "[Channel Infos]"));
        StringBuilder rails = new StringBuilder();
        for (int number = 1; number <= layout.count(); number++) {
            Channel channel = layout.channels().get(number - 1);
            String unit = channel.unit().isBlank() ? "n/a" : channel.unit();
            text.append(lines(BrainVisionSyntax.escapeHeaderText("Ch" + number + "="
                    + BrainVisionSyntax.escapeField(channel.name()) + ",,1," + BrainVisionSyntax.escapeField(unit))));
            if (channel.railUv() > 0) {
                rails.append(lines(BrainVisionSyntax.RAIL_COMMENT + number + "=" + channel.railUv()));
            }
        }
        return text.append(rails).toString();
    }

    private static String lines(String... lines) {
        return String.join("\n", lines) + "\n";
    }

    private FileChannel create(Path file, Map<Path, FileChannel> created) throws IOException {
        FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        created.put(file, channel);
        witnesses.put(channel, witnessOf.apply(file));
        return channel;
    }

    private void write(FileChannel file, String text) throws IOException {
        drain(file, ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8)));
    }

    private void drain(FileChannel file, ByteBuffer buffer) throws IOException {
        while (buffer.hasRemaining()) {
            file.write(buffer);
        }
        Objects.requireNonNull(witnesses.get(file)).accept(buffer.rewind());
    }
}
