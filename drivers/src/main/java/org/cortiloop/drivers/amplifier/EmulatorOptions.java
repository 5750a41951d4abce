package org.cortiloop.drivers.amplifier;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How an emulator behaves.
 *
 * @param port null for the device's usual one, 0 for any free one
 * @param speed 1 for real time; infinite for as fast as the client reads
 * @param quirks oddities to show, by the names that the emulator gives them
 */
public record EmulatorOptions(@Nullable Integer port, double blockMs, double speed, Set<String> quirks) {
    public static final double USUAL_BLOCK_MS = 40;
}
