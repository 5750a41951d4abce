package org.cortiloop.drivers.lsl;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The samples of a feed, which follow each other with no frame around them.
 *
 * <pre>
 * sample | 2, seconds f64; or 1, for one period after the last | values... |
 * string | width of the length u8 | length | UTF-8 |
 * </pre>
 */
final class LslWire {
    static final int VERSION = 110;
    static final int DEDUCED = 1;
    static final int STAMPED = 2;
    static final double TEST_STAMP_S = 123_456.789;
    static final List<Integer> TEST_OFFSETS = List.of(4, 2);
    static final String LINE_END = "\r\n";

    private LslWire() {}

    /** This process's LSL clock, in seconds. On Linux it is the same as liblsl's. */
    static double seconds(long nanoTime) {
        return (double) nanoTime / 1e9;
    }

    static ByteBuf begin(ByteBuf to, double stampS) {
        return to.writeByte(STAMPED).writeDoubleLE(stampS);
    }

    static ByteBuf putString(ByteBuf to, String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        if (bytes.length <= 0xFF) {
            to.writeByte(1).writeByte(bytes.length);
        } else {
            to.writeByte(Integer.BYTES).writeIntLE(bytes.length);
        }
        return to.writeBytes(bytes);
    }

    /** For the formats that outlets here use. */
    static void putTestSamples(ByteBuf to, ChannelFormat format, int channels) {
        for (int offset : TEST_OFFSETS) {
            begin(to, TEST_STAMP_S);
            for (int channel = 0; channel < channels; channel++) {
                long value = format.testValue(channel, offset);
                switch (format) {
                    case STRING -> putString(to, Long.toString(value));
                    case DOUBLE64 -> to.writeDoubleLE((double) value);
                    default -> to.writeFloatLE((float) value);
                }
            }
        }
    }

    /** Where the text ends among the unread bytes, or -1. */
    static int endOf(String text, ByteBuf bytes) {
        int at = ByteBufUtil.indexOf(Unpooled.wrappedBuffer(text.getBytes(StandardCharsets.US_ASCII)), bytes);
        return at < 0 ? -1 : at + text.length();
    }

    /** Names and values in lower case, without comments. */
    static Map<String, String> headers(String lines) {
        Map<String, String> headers = new HashMap<>();
        lines.toLowerCase(Locale.ROOT)
                .lines()
                .map(line -> line.replaceFirst(";.*", "").split(":", 2))
                .filter(parts -> parts.length == 2)
                .forEach(parts -> headers.put(parts[0].strip(), parts[1].strip()));
        return headers;
    }
}
