package org.cortiloop.feedback.udp;

import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.stream.Collectors;

/** Builds the text of a datagram without allocating. */
public final class AsciiLine {
    private static final int DECIMALS = 9;
    private static final long DECIMAL_SCALE = 1_000_000_000L;
    private static final double LARGEST_PLAIN = 1e9;

    private final byte[] text = new byte[UdpSender.MAX_DATAGRAM_BYTES];
    private final ByteBuffer datagram = ByteBuffer.allocateDirect(text.length);
    private int length;

    public AsciiLine add(String ascii) {
        for (int i = 0; i < ascii.length(); i++) {
            text[length++] = (byte) ascii.charAt(i);
        }
        return this;
    }

    public AsciiLine add(boolean flag) {
        return add(flag ? "true" : "false");
    }

    /** The number must not be negative. */
    public AsciiLine add(long whole) {
        int digits = 1;
        for (long rest = whole / 10; rest > 0; rest /= 10) {
            digits++;
        }
        return addDigits(whole, digits);
    }

    /** With at most nine decimals, and an exponent only for huge numbers. The number must be finite. */
    public AsciiLine addDecimal(double number) {
        double magnitude = Math.abs(number);
        int exponent = 0;
        for (; magnitude >= LARGEST_PLAIN && exponent <= Double.MAX_EXPONENT; exponent++) {
            magnitude /= 10;
        }
        long scaled = Math.round(magnitude * DECIMAL_SCALE);
        add(number < 0 && scaled > 0 ? "-" : "").add(scaled / DECIMAL_SCALE);
        long fraction = scaled % DECIMAL_SCALE;
        if (fraction > 0) {
            add(".").addDigits(fraction, DECIMALS);
            while (text[length - 1] == '0') {
                length--;
            }
        }
        return exponent == 0 ? this : add("e").add(exponent);
    }

    /** To four decimals, which is finer than any screen; null if it is not finite. */
    public AsciiLine addPosition(double number) {
        return Double.isFinite(number * 1e4) ? addDecimal(Math.rint(number * 1e4) / 1e4) : add("null");
    }

    /** As much of that stretch as the text has, as a JSON string. */
    public AsciiLine addQuoted(CharSequence any, int from, int to) {
        add("\"");
        for (int i = from; i < Math.min(to, any.length()); i++) {
            char next = any.charAt(i);
            if (isPlain(next)) {
                text[length++] = (byte) next;
            } else {
                add("\\u");
                for (int shift = 12; shift >= 0; shift -= 4) {
                    text[length++] = (byte) Character.forDigit((next >> shift) & 15, 16);
                }
            }
        }
        return add("\"");
    }

    /** The same for a text of any length, outside the hot path. */
    static String quoted(String any) {
        return any.chars()
                .mapToObj(next ->
                        isPlain((char) next) ? Character.toString(next) : String.format(Locale.ROOT, "\\u%04x", next))
                .collect(Collectors.joining("", "\"", "\""));
    }

    /** Hands out the text so far, and starts afresh. */
    ByteBuffer take() {
        datagram.clear().put(text, 0, length).flip();
        length = 0;
        return datagram;
    }

    private static boolean isPlain(char next) {
        return next >= ' ' && next <= '~' && next != '"' && next != '\\';
    }

    private AsciiLine addDigits(long whole, int digits) {
        long rest = whole;
        for (int i = digits - 1; i >= 0; i--) {
            text[length + i] = (byte) ('0' + rest % 10);
            rest /= 10;
        }
        length += digits;
        return this;
    }
}
