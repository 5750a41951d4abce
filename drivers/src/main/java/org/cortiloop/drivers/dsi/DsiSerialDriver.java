package org.cortiloop.drivers.dsi;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.amplifier.ReconnectingAmplifier;
import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/** The {@code dsi-serial} driver. The headset's serial protocol is not public, so the vendor's libDSI owns the port. */
public final class DsiSerialDriver implements AmplifierDriver<DsiSerialDriver.Settings> {
    /**
     * The driver's keys.
     *
     * @param library libDSI, or its folder
     * @param channelNames take the place of the names in the headset, with {@code -} for a sensor to leave out
     * @param impedances whether to measure them on connecting, which takes three seconds
     */
    public record Settings(
            String port,
            @Nullable Path library,
            @Setting(fallback = "hardware") DsiReference reference,
            @Setting(fallback = "[]") List<String> channelNames,
            @Setting(fallback = "false") boolean impedances,

            @Setting(fallback = DsiMontage.USUAL_DELAY_MS, min = 0, max = 10_000)
            double delayMs,

            @Setting(fallback = "1000", min = 100, max = 60_000)
            double stallMs) {}

    @Override
    public String name() {
        return "dsi-serial";
    }

    @Override
    public String description() {
        return "Wearable Sensing DSI-7 on a serial port, through libDSI";
    }

    @Override
    public Optional<String> missing() {
        return LibDsi.FILE.missing();
    }

    @Override
    public Class<Settings> settingsType() {
        return Settings.class;
    }

    @Override
    public Amplifier create(Settings settings) {
        LibDsi.Api api = LibDsi.load(settings.library());
        return new ReconnectingAmplifier(
                () -> new HeadsetConnection(api, settings),
                settings.stallMs(),
                "check the headset's battery, and move it nearer to the receiver");
    }
}
