package org.cortiloop.drivers.lsl;

import io.netty.buffer.ByteBuf;
import java.net.ProtocolException;
import java.util.Arrays;
import java.util.Locale;

/** The types of a stream's values. */
enum ChannelFormat {
    FLOAT32(4, 0),
    DOUBLE64(8, 16_777_217),
    STRING(0, 0),
    INT32(4, 65_537),
    INT16(2, 257),
    INT8(1, 1),
    INT64(8, 2_147_483_649L);

    private final int bytes;
    private final long testBase;

    ChannelFormat(int bytes, long testBase) {
        this.bytes = bytes;
        this.testBase = testBase;
    }

    static ChannelFormat named(String name) throws ProtocolException {
        return Arrays.stream(values())
                .filter(format -> format.wireName().equals(name))
                .findFirst()
                .orElseThrow(() -> new ProtocolException("its format '" + name + "' is unknown"));
    }

    String wireName() {
        return name().toLowerCase(Locale.ROOT);
    }

    int bytes() {
        return bytes;
    }

    /** What a channel of the two test samples holds, whose offsets are 4 and 2. A string holds it as text. */
    long testValue(int channel, int offset) {
        long magnitude = switch (this) {
            case STRING -> channel + 10;
            case INT16 -> (channel + offset + testBase) % Short.MAX_VALUE;
            case INT8 -> (channel + offset + testBase) % Byte.MAX_VALUE;
            default -> channel + offset + testBase;
        };
        return channel % 2 == 0 ? magnitude : -magnitude;
    }

    double read(ByteBuf from, int at, boolean little) {
        return switch (this) {
            case FLOAT32 -> little ? from.getFloatLE(at) : from.getFloat(at);
            case DOUBLE64 -> little ? from.getDoubleLE(at) : from.getDouble(at);
            case INT32 -> little ? from.getIntLE(at) : from.getInt(at);
            case INT16 -> little ? from.getShortLE(at) : from.getShort(at);
            case INT8 -> from.getByte(at);
            case INT64 -> (double) (little ? from.getLongLE(at) : from.getLong(at));
            case STRING -> Double.NaN;
        };
    }
}
