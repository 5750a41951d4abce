package org.cortiloop.drivers.bci2000;

import java.nio.ByteBuffer;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.dsp.input.InputException;

/** An unsigned field of up to 32 bits in the state bytes that follow each sample, which are one little-endian integer. */
record State(String name, int bits, int firstBit) {
    /** @param line {@code name bits initialValue byteOffset bitOffset} */
    static State parse(String line, int stateBytes) {
        String[] words = line.strip().split("\\s+");
        if (words.length >= 5) {
            String what = "A number of the state " + Numbers.quote(words[0]);
            long bits = Numbers.requireWhole(words[1], what);
            long firstBit = 8 * Numbers.requireWhole(words[3], what) + Numbers.requireWhole(words[4], what);
            if (bits >= 0 && bits <= Integer.SIZE && firstBit >= 0 && firstBit + bits <= 8L * stateBytes) {
                return new State(words[0], (int) bits, (int) firstBit);
            }
        }
        throw new InputException("The state line " + Numbers.quote(line)
                + " names no field of up to 32 bits within the " + stateBytes + " state bytes; the header is damaged.");
    }

    /** @param vector positioned at the first state byte */
    long valueIn(ByteBuffer vector) {
        long gathered = 0;
        for (int index = (firstBit + bits + 7) / 8 - 1; index >= firstBit / 8; index--) {
            gathered = gathered << 8 | (vector.get(vector.position() + index) & 0xFF);
        }
        return gathered >>> firstBit % 8 & ((1L << bits) - 1);
    }
}
