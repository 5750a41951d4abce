package org.cortiloop.drivers.dsi;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.BuiltInDriver;
import org.cortiloop.drivers.amplifier.ReconnectingAmplifier;
import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/** The {@code dsi-serial} driver. The headset's serial protocol is not public, so the vendor's libDSI owns the port. */
public final class DsiSerialDriver extends BuiltInDriver<DsiSerialDriver.Settings> {
    /**
     * The driver's keys.
     *
     * @param library libDSI, or its folder
     * @param channelNames take the place of the names in the headset, with {@code -} for a sensor to leave out
     * @param impedances whether to measure them on connecting, which takes three seconds
     */
    public record Settings(
            @Setting(help = "The headset's serial port, such as COM4 or /dev/rfcomm0.")
            String port,

            @Setting(help = "Where libDSI is, if not in the usual places.") @Nullable
            Path library,

            @Setting(fallback = "hardware", help = "Hardware is against Pz; ears is against the ear clips.")
            DsiReference reference,

            @Setting(fallback = "[]", help = "In place of the headset's own; a dash leaves a sensor out.")
            List<String> channelNames,

            @Setting(fallback = "false", help = "Measures them on connecting, which takes three seconds.")
            boolean impedances,

            @Setting(
                    fallback = DsiMontage.USUAL_DELAY_MS,
                    min = 0,
                    max = 10_000,
                    help = "By how much the device delays the signal.")
            double delayMs,

            @Setting(
                    fallback = "1000",
                    min = 100,
                    max = 60_000,
                    label = "Silence to report",
                    help = "The operator is warned when no signal comes for this long.")
            double stallMs) {}

    public DsiSerialDriver() {
        super("dsi-serial", "Wearable Sensing DSI-7 on a serial port, through libDSI", Settings.class);
    }

    @Override
    public Optional<String> missing() {
        return LibDsi.FILE.missing();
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
