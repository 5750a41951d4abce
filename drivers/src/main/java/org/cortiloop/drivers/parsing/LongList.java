package org.cortiloop.drivers.parsing;

import java.util.Arrays;
import java.util.Objects;

/** A growing list of file positions or counts, at eight bytes each. */
public final class LongList {
    private long[] values = new long[4];
    private int size;

    public void add(long value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, size + size / 2);
        }
        values[size++] = value;
    }

    public long get(int index) {
        return values[Objects.checkIndex(index, size)];
    }

    public int size() {
        return size;
    }

    /** In a list that rises strictly, the index of the last value at or below this one; -1 if there is none. */
    public int floorIndex(long value) {
        int found = Arrays.binarySearch(values, 0, size, value);
        return found >= 0 ? found : -found - 2;
    }
}
