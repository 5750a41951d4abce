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
        @Setting(help = "The stream's name; needed only if there are several.") @Nullable
        String name,

        @Setting(help = "The stream's type, if it is not EEG.") @Nullable
        String type,

        @Setting(label = "Source ID", help = "Tells apart streams that have the same name.") @Nullable
        String sourceId,

        @Setting(help = "The name of a stream of markers to record too.") @Nullable
        String markers,

        @Setting(fallback = "machine") LslScope scope,

        @Setting(fallback = "[]", help = "The machines to ask, if the stream is on another.")
        List<String> peers,

        @Setting(fallback = "16571", min = 1, max = 65_535) int port,
        @Setting(fallback = "default") String sessionId,
        @Nullable String unit,

        @Setting(fallback = "[]", help = "One for each channel, in place of the stream's own.")
        List<String> channelNames,

        @Nullable String triggerChannel,
        @Setting(min = 0, max = 60_000) @Nullable Double gapMs,

        @Setting(min = 0, max = 10_000, help = "The part of the device's delay that its time stamps do not allow for.")
        @Nullable
        Double delayMs,

        @Setting(
                fallback = "1000",
                min = 100,
                max = 60_000,
                label = "Silence to report",
                help = "The operator is warned when no signal comes for this long.")
        double stallMs) {
    public LslSettings {
        if (unit != null && !org.cortiloop.drivers.parsing.Unit.of(unit).isVoltage()) {
            throw InputException.forKey(
                    "amplifier.unit", "amplifier.unit must be V, mV, uV or nV, not '" + unit + "'.");
        }
    }
}
