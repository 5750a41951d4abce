package org.cortiloop.drivers.parsing;

import java.util.Locale;
import org.cortiloop.dsp.signal.Channel;

/**
 * What a file's unit text means.
 *
 * @param name as a {@link Channel} carries it
 * @param factor turns the file's values into that unit
 */
public record Unit(String name, double factor) {
    public static final Unit MICROVOLTS = new Unit(Channel.MICROVOLTS, 1);
    public static final Unit NONE = new Unit("", 1);

    /** Scales voltages to microvolts, and passes all else through: an unknown unit is never guessed. */
    public static Unit of(String text) {
        String plain = text.strip();
        return switch (plain.toLowerCase(Locale.ROOT).replaceFirst(" ?v(olts?)?$", "v")) {
            // The micro sign, the Greek letter, then Shift-JIS and UTF-8 mistaken for Windows-1252.
            case "uv", "muv", "microv", "\u00B5v", "\u03BCv", "\u0192\u00EAv", "\u00E2\u00B5v" -> MICROVOLTS;
            case "nv", "nanov" -> new Unit(Channel.MICROVOLTS, 1e-3);
            case "mv", "milliv" -> new Unit(Channel.MICROVOLTS, 1e3);
            case "v" -> new Unit(Channel.MICROVOLTS, 1e6);
            case "n/a" -> NONE;
            default -> new Unit(plain, 1);
        };
    }

    public boolean isVoltage() {
        return name.equals(Channel.MICROVOLTS);
    }

    /** A channel in this unit. Only voltages keep their rail. */
    public Channel channel(String channelName, double railUv) {
        return new Channel(channelName, name, isVoltage() && Float.isFinite((float) railUv) ? (float) railUv : 0);
    }
}
