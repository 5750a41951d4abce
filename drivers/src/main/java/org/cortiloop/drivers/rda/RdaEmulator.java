package org.cortiloop.drivers.rda;

import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.net.EmulatorServer;

/** Listens on loopback as Recorder would, and plays each client its own signal from the beginning. */
final class RdaEmulator implements Emulator<RdaDriver.Settings> {
    private final EmulatorServer server;

    RdaEmulator(Supplier<SignalSource> sources, EmulatorOptions options) {
        Set<RdaQuirk> quirks = EmulatorServer.quirks(RdaQuirk.class, options.quirks(), "RDA");
        int port = Objects.requireNonNullElse(
                options.port(), quirks.contains(RdaQuirk.INT16) ? RdaWire.INT16_PORT : RdaWire.FLOAT_PORT);
        if (port == RdaWire.INT16_PORT) {
            quirks.add(RdaQuirk.INT16);
        }
        server = new EmulatorServer(
                port,
                sources,
                (source, client) -> new RdaPlayback(source, client, quirks).play(options.blockMs(), options.speed()));
    }

    @Override
    public String address() {
        return settings().host() + ":" + settings().port();
    }

    @Override
    public RdaDriver.Settings settings() {
        return RdaDriver.Settings.loopback(server.port());
    }

    @Override
    public void close() {
        server.close();
    }
}
