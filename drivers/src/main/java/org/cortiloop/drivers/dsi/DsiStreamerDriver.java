package org.cortiloop.drivers.dsi;

import java.net.InetAddress;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.BuiltInDriver;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.ReconnectingAmplifier;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.net.EmulatorServer;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/** The {@code dsi-streamer} driver. */
public final class DsiStreamerDriver extends BuiltInDriver<DsiStreamerDriver.Settings> {
    /**
     * The driver's keys.
     *
     * @param channelNames take the place of the sensor map, with {@code -} for an unused slot
     * @param rateHz serves if DSI-Streamer announces no rate
     */
    public record Settings(
            @Setting(fallback = "127.0.0.1", help = "The machine on which DSI-Streamer runs.")
            String host,

            @Setting(fallback = "8844", min = 1, max = 65_535, help = "As shown beside DSI-Streamer's TCP/IP socket.")
            int port,

            @Setting(fallback = "hardware", help = "Hardware is against Pz; ears is against the ear clips.")
            DsiReference reference,

            @Setting(fallback = "[]", help = "In place of the headset's own; a dash leaves a sensor out.")
            List<String> channelNames,

            @Setting(min = 1, max = ChannelLayout.MAX_RATE_HZ, help = "Serves only if DSI-Streamer announces none.")
            @Nullable
            Double rateHz,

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

    public DsiStreamerDriver() {
        super("dsi-streamer", "Wearable Sensing DSI headsets, through DSI-Streamer", Settings.class);
    }

    @Override
    public Amplifier create(Settings settings) {
        return new ReconnectingAmplifier(
                () -> new StreamerConnection(settings),
                settings.stallMs(),
                "check the headset's battery and Bluetooth link, and DSI-Streamer");
    }

    @Override
    public Optional<Emulator<Settings>> emulate(Supplier<SignalSource> sources, EmulatorOptions options) {
        Set<StreamerQuirk> quirks = EmulatorServer.quirks(StreamerQuirk.class, options.quirks(), "DSI-Streamer");
        String host = InetAddress.getLoopbackAddress().getHostAddress();
        return Optional.of(new EmulatorServer<>(
                Objects.requireNonNullElse(options.port(), StreamerWire.PORT),
                sources,
                port -> new Settings(host, port, DsiReference.HARDWARE, List.of(), null, 0, 1000),
                (source, client) -> new StreamerPlayback(source, client.getOutputStream(), quirks).play(options)));
    }

    @Override
    public Optional<Emulator<Settings>> emulateForWarmUp(Supplier<SignalSource> sources, EmulatorOptions options) {
        return emulate(sources, options);
    }
}
