package org.cortiloop.drivers.rda;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.TextDecoding;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;

/** Builds RDA messages for one set of channels. Each returned buffer is good until the next call. */
public final class RdaEncoder {
    private final ChannelLayout layout;
    private final double[] resolutionsUv;
    private final boolean sixteenBit;
    private ByteBuffer buffer = ByteBuffer.allocate(0);

    public RdaEncoder(ChannelLayout layout, IntToDoubleFunction resolutionUvOfChannel, boolean sixteenBit) {
        this.layout = layout;
        this.resolutionsUv = IntStream.range(0, layout.count())
                .mapToDouble(resolutionUvOfChannel)
                .toArray();
        this.sixteenBit = sixteenBit;
    }

    public ByteBuffer start() {
        byte[] names = joined(layout.names(), TextDecoding.WINDOWS_1252);
        begin(RdaWire.START, setupBytes() + names.length);
        return putSetup().put(names).flip();
    }

    /** Markers count from the block's first frame. On the 16-bit port samples clip, as a converter's would. */
    public ByteBuffer data(int block, float[] frames, int frameCount, List<Marker> markers) {
        List<byte[]> texts = markers.stream()
                .map(marker -> joined(List.of(marker.type(), marker.description()), StandardCharsets.UTF_8))
                .toList();
        int markerBytes = texts.stream()
                .mapToInt(text -> RdaWire.MARKER_HEADER_BYTES + text.length)
                .sum();
        int values = frameCount * layout.count();
        begin(
                sixteenBit ? RdaWire.DATA_16 : RdaWire.DATA_32,
                3 * Integer.BYTES + values * (sixteenBit ? Short.BYTES : Float.BYTES) + markerBytes);
        buffer.putInt(block).putInt(frameCount).putInt(markers.size());
        for (int frame = 0; frame < values; frame += resolutionsUv.length) {
            for (int c = 0; c < resolutionsUv.length; c++) {
                double units = frames[frame + c] / resolutionsUv[c];
                if (sixteenBit) {
                    buffer.putShort((short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, Math.round(units))));
                } else {
                    buffer.putFloat((float) units);
                }
            }
        }
        for (int i = 0; i < markers.size(); i++) {
            buffer.putInt(RdaWire.MARKER_HEADER_BYTES + texts.get(i).length)
                    .putInt((int) markers.get(i).sample());
            buffer.putInt((int) markers.get(i).durationSamples()).putInt(-1).put(texts.get(i));
        }
        return buffer.flip();
    }

    ByteBuffer info() {
        List<String> units = layout.channels().stream().map(Channel::unit).toList();
        byte[] texts =
                joined(Stream.concat(layout.names().stream(), units.stream()).toList(), StandardCharsets.UTF_16LE);
        begin(RdaWire.INFO, Double.BYTES + setupBytes() + texts.length).putDouble(2.0);
        return putSetup().put(texts).flip();
    }

    ByteBuffer impedances(int kiloohms) {
        List<byte[]> names = layout.names().stream()
                .map(name -> joined(List.of(name), StandardCharsets.UTF_16LE))
                .toList();
        begin(
                RdaWire.IMPEDANCE_VALUES,
                Integer.BYTES
                        + names.stream()
                                .mapToInt(name -> 3 * Integer.BYTES + name.length)
                                .sum());
        buffer.putInt(names.size());
        names.forEach(
                name -> buffer.putFloat(0.5f).putFloat(0.05f).putInt(kiloohms).put(name));
        return buffer.flip();
    }

    ByteBuffer state(int state) {
        return begin(RdaWire.NEW_STATE, Integer.BYTES).putInt(state).flip();
    }

    ByteBuffer message(int type, byte... body) {
        return begin(type, body.length).put(body).flip();
    }

    private int setupBytes() {
        return Integer.BYTES + (1 + layout.count()) * Double.BYTES;
    }

    private ByteBuffer putSetup() {
        buffer.putInt(layout.count()).putDouble(1e6 / layout.rateHz());
        Arrays.stream(resolutionsUv).forEach(buffer::putDouble);
        return buffer;
    }

    private ByteBuffer begin(int type, int bodyBytes) {
        int length = RdaWire.HEADER_BYTES + bodyBytes;
        if (buffer.capacity() < length) {
            buffer = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
        }
        return buffer.clear()
                .putLong(RdaWire.GUID_FIRST_HALF)
                .putLong(RdaWire.GUID_SECOND_HALF)
                .putInt(length)
                .putInt(type);
    }

    private static byte[] joined(List<String> texts, Charset charset) {
        return texts.stream()
                .map(text -> text.replace('\0', ' ') + '\0')
                .collect(Collectors.joining())
                .getBytes(charset);
    }
}
