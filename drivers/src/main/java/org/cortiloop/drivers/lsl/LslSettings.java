package org.cortiloop.drivers.lsl;

import java.util.List;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/**
 * The keys of the {@code lsl} driver.
 *
 * @param name with {@code type} and {@code sourceId}, picks the stream; with none of them, the one of type EEG
 * @param markers the name of a marker stream
 * @param peers hosts to ask directly, which needs no multicast
 * @param port on which outlets hear queries
 * @param unit of every channel, in place of what the stream says
 * @param triggerChannel a channel of codes, which becomes markers
 * @param gapMs a jump of the time stamps by more than this is a gap; null to learn it from their jitter
 * @param delayMs the part of the device's delay that its time stamps do not allow for
 */
public record LslSettings(
        @Nullable String name,
        @Nullable String type,
        @Nullable String sourceId,
        @Nullable String markers,
        @Setting(fallback = "machine") Scope scope,
        @Setting(fallback = "[]") List<String> peers,
        @Setting(fallback = "16571", min = 1, max = 65_535) int port,
        @Setting(fallback = "default") String sessionId,
        @Nullable String unit,
        @Setting(fallback = "[]") List<String> channelNames,
        @Nullable String triggerChannel,
        @Setting(min = 0, max = 60_000) @Nullable Double gapMs,
        @Setting(min = 0, max = 10_000) @Nullable Double delayMs,
        @Setting(fallback = "1000", min = 100, max = 60_000) double stallMs) {
    public LslSettings {
        if (unit != null && !org.cortiloop.drivers.parsing.Unit.of(unit).isVoltage()) {
            throw new InputException("amplifier.unit must be V, mV, uV or nV, not '" + unit + "'.");
        }
    }
}
