package org.cortiloop.server.engine.session;

/** Writes the shortest decimal that reads back to a number's bits. Unlike Java's own way, it seldom makes garbage. */
final class Decimals {
    /** Where Java uses no exponent. There the binary fraction fits into a {@code long}. */
    private static final double SMALLEST_PLAIN = 1e-3, LARGEST_PLAIN = 1e7;

    private static final int STORED_BITS = 52;

    private Decimals() {}

    static void append(StringBuilder text, double number) {
        double magnitude = Math.abs(number);
        if (Double.doubleToRawLongBits(number) == 0) {
            text.append("0.0");
        } else if (magnitude >= SMALLEST_PLAIN && magnitude < LARGEST_PLAIN) {
            long whole = (long) magnitude;
            text.append(number < 0 ? "-" : "").append(whole).append('.');
            int fractionBits = STORED_BITS + 1 - Math.getExponent(magnitude);
            appendFraction(text, (long) Math.scalb(magnitude - (double) whole, fractionBits), fractionBits);
        } else {
            text.append(number);
        }
    }

    /**
     * Steele and White's method, in whole numbers: digits follow until they lie within half a unit in the last place.
     *
     * @param fraction in halves of that unit, of which 2 to the power of {@code fractionBits} make 1
     */
    private static void appendFraction(StringBuilder text, long fraction, int fractionBits) {
        long rest = fraction;
        long margin = 1;
        // Times ten is times five with one bit fewer, which keeps the rest from overflowing.
        for (int bits = fractionBits - 1; ; bits--) {
            long one = 1L << bits;
            long digit = (rest * 5) >> bits;
            rest = (rest * 5) & (one - 1);
            margin *= 5;
            boolean downFits = rest < margin;
            boolean upFits = one - rest < margin;
            text.append((char) ('0' + digit + (upFits && (!downFits || 2 * rest > one) ? 1 : 0)));
            if (downFits || upFits) {
                return;
            }
        }
    }
}
