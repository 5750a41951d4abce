package org.cortiloop.examples.cyton;

import java.util.List;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.amplifier.ReconnectingAmplifier;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/** The {@code cyton} driver. */
public final class CytonDriver implements AmplifierDriver<CytonDriver.Settings> {
    /**
     * The driver's keys.
     *
     * @param triggerPins of 11, 12, 13, 17 and 18; the first is worth 1 in a marker's code, the next 2, then 4
     */
    public record Settings(
            String port,

            @Setting(fallback = "[Ch1, Ch2, Ch3, Ch4, Ch5, Ch6, Ch7, Ch8]")
            List<String> channelNames,

            @Setting(fallback = "[]") List<Integer> triggerPins,
            @Setting(min = 0, max = 10_000) @Nullable Double delayMs,

            @Setting(fallback = "1000", min = 100, max = 60_000)
            double stallMs) {
        public Settings {
            if (channelNames.size() != CytonConnection.CHANNELS) {
                throw InputException.forKey(
                        "amplifier.channelNames", "amplifier.channelNames must list the Cyton's 8 channels.");
            }
            if (!CytonConnection.PINS.containsAll(triggerPins)) {
                throw InputException.forKey(
                        "amplifier.triggerPins", "amplifier.triggerPins must be among " + CytonConnection.PINS + ".");
            }
        }
    }

    @Override
    public String name() {
        return "cyton";
    }

    @Override
    public String description() {
        return "OpenBCI Cyton, 8 channels";
    }

    @Override
    public Class<Settings> settingsType() {
        return Settings.class;
    }

    @Override
    public Amplifier create(Settings settings) {
        return new ReconnectingAmplifier(
                () -> new CytonConnection(settings), settings.stallMs(), "check the board's battery");
    }
}
