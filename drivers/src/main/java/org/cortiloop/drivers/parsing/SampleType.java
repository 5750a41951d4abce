package org.cortiloop.drivers.parsing;

import java.nio.ByteBuffer;

/** How one value is stored in a binary file. */
public enum SampleType {
    INT8(1),
    INT16(2),
    UINT16(2),
    INT24(3),
    INT32(4),
    INT64(8),
    FLOAT32(4),
    FLOAT64(8);

    private final int bytes;

    SampleType(int bytes) {
        this.bytes = bytes;
    }

    public int bytes() {
        return bytes;
    }

    public boolean isFloat() {
        return this == FLOAT32 || this == FLOAT64;
    }

    /** Reads in the buffer's byte order, except that 24 bits are always little-endian. */
    public double get(ByteBuffer buffer, int index) {
        return switch (this) {
            case INT8 -> buffer.get(index);
            case INT16 -> buffer.getShort(index);
            case UINT16 -> buffer.getChar(index);
            case INT24 ->
                (buffer.get(index) & 0xFF) | (buffer.get(index + 1) & 0xFF) << 8 | buffer.get(index + 2) << 16;
            case INT32 -> buffer.getInt(index);
            case INT64 -> (double) buffer.getLong(index);
            case FLOAT32 -> buffer.getFloat(index);
            case FLOAT64 -> buffer.getDouble(index);
        };
    }
}
