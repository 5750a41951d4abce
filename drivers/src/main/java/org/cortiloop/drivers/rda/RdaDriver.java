package org.cortiloop.drivers.rda;

import java.net.InetAddress;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.BuiltInDriver;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.net.EmulatorServer;
import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/** The {@code brainamp-rda} driver. Either port works: the message's type tells 16-bit samples from floats. */
public final class RdaDriver extends BuiltInDriver<RdaDriver.Settings> {
    /**
     * The driver's keys.
     *
     * @param stallMs silence for this long is reported
     */
    public record Settings(
            @Setting(fallback = "127.0.0.1", help = "The machine on which BrainVision Recorder runs.")
            String host,

            @Setting(fallback = "51244", min = 1, max = 65_535, help = "Recorder's port for remote data access.")
            int port,

            @Setting(
                    fallback = "1000",
                    min = 100,
                    max = 60_000,
                    label = "Silence to report",
                    help = "The operator is warned when no signal comes for this long.")
            double stallMs,

            @Setting(min = 0, max = 10_000, help = "By how much the device delays the signal.") @Nullable
            Double delayMs) {
        public static Settings loopback(int port) {
            return new Settings(InetAddress.getLoopbackAddress().getHostAddress(), port, 1000, null);
        }
    }

    public RdaDriver() {
        super("brainamp-rda", "BrainAmp and others, through BrainVision Recorder", Settings.class);
    }

    @Override
    public Amplifier create(Settings settings) {
        return new RdaAmplifier(settings);
    }

    /** Listens as Recorder would. */
    @Override
    public Optional<Emulator<Settings>> emulate(Supplier<SignalSource> sources, EmulatorOptions options) {
        Set<RdaQuirk> quirks = EmulatorServer.quirks(RdaQuirk.class, options.quirks(), "RDA");
        int port = Objects.requireNonNullElse(
                options.port(), quirks.contains(RdaQuirk.INT16) ? RdaWire.INT16_PORT : RdaWire.FLOAT_PORT);
        if (port == RdaWire.INT16_PORT) {
            quirks.add(RdaQuirk.INT16);
        }
        EmulatorServer.Conversation playback = (source, client) ->
                new RdaPlayback(source, client.getOutputStream(), quirks).play(options.blockMs(), options.speed());
        return Optional.of(new EmulatorServer<>(port, sources, Settings::loopback, playback));
    }

    @Override
    public Optional<Emulator<Settings>> emulateForWarmUp(Supplier<SignalSource> sources, EmulatorOptions options) {
        return emulate(sources, options);
    }
}
