package org.cortiloop.drivers.export;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.SampleType;
import org.cortiloop.drivers.parsing.Triggers;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Channel;
import org.jspecify.annotations.Nullable;

/**
 * How one channel's values become integers. The range is as the header prints it, in eight characters, and holds every
 * value.
 *
 * @param unitFactor how many of the channel's own units make one of {@code unit}
 * @param triggerLinesOnly whether only the low 16 bits are kept
 */
record EdfScale(
        String unit, double unitFactor, BigDecimal low, BigDecimal high, int digitalMax, boolean triggerLinesOnly) {
    static final int FIELD_CHARACTERS = 8;

    /** @param channel in whose layout the extremes are at {@code index} */
    static EdfScale of(Channel channel, Extremes extremes, int index, SampleType type) {
        int digitalMax = (1 << (8 * type.bytes() - 1)) - 1;
        boolean empty = extremes.low[index] > extremes.high[index];
        double low = empty ? 0 : extremes.low[index];
        double high = empty ? 0 : extremes.high[index];
        String unit = channel.isVoltage() ? "uV" : channel.unit();
        boolean whole = !extremes.fractional[index];
        boolean saturates = channel.railUv() > 0 && Math.max(-low, high) >= channel.railUv();
        if (whole && !saturates && low >= -digitalMax - 1 && high <= digitalMax) {
            // Whole numbers are stored as they are, and lose nothing.
            return new EdfScale(
                    unit, 1, BigDecimal.valueOf(-digitalMax - 1L), BigDecimal.valueOf(digitalMax), digitalMax, false);
        }
        if (whole && Triggers.isChannelName(channel.name())) {
            int least = type == SampleType.INT16 ? 0 : -digitalMax - 1;
            return new EdfScale(
                    unit,
                    1,
                    BigDecimal.valueOf(least),
                    BigDecimal.valueOf(least + 2L * digitalMax + 1),
                    digitalMax,
                    low < 0 || high > Triggers.LINES);
        }
        // Readers take a symmetric range for the converter's own, and its ends for saturation; so it is one only if
        // true.
        if (saturates) {
            high = Math.max(-low, high);
            low = -high;
        } else if (high == low) {
            high += Math.max(1, Math.abs(low) / 1000);
        } else if (Math.abs(low + high) < 0.01 * (high - low)) {
            high += 0.02 * (high - low);
        }
        List<String> units = channel.isVoltage() ? List.of("uV", "mV", "V") : List.of(unit);
        double factor = 1;
        for (String candidate : units) {
            BigDecimal printedLow = printable(low / factor, RoundingMode.FLOOR);
            BigDecimal printedHigh = printable(high / factor, RoundingMode.CEILING);
            if (printedLow != null && printedHigh != null) {
                return new EdfScale(candidate, factor, printedLow, printedHigh, digitalMax, false);
            }
            factor *= 1000;
        }
        throw new InputException("The channel " + Numbers.quote(channel.name()) + " reaches "
                + (float) Math.max(-low, high) + ", which an EDF header cannot hold; export to brainvision instead.");
    }

    /** The number with as many decimals as fit a field, or null if even none do not. */
    static @Nullable BigDecimal printable(double value, RoundingMode rounding) {
        for (int decimals = FIELD_CHARACTERS - 2; decimals >= 0; decimals--) {
            BigDecimal rounded =
                    BigDecimal.valueOf(value).setScale(decimals, rounding).stripTrailingZeros();
            if (rounded.toPlainString().length() <= FIELD_CHARACTERS) {
                return rounded;
            }
        }
        return null;
    }

    /** The lowest value, in the channel's own unit. */
    double origin() {
        return low.doubleValue() * unitFactor;
    }

    /** From one integer to the next, in the channel's own unit. */
    double step() {
        return high.subtract(low).doubleValue() * unitFactor / (2.0 * digitalMax + 1);
    }
}
