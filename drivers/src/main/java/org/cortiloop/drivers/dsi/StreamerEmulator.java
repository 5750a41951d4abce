package org.cortiloop.drivers.dsi;

import java.net.InetAddress;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.net.EmulatorServer;

/** Listens on loopback as DSI-Streamer would, and plays each client its own signal from the beginning. */
final class StreamerEmulator implements Emulator<DsiStreamerDriver.Settings> {
    private final EmulatorServer server;

    StreamerEmulator(Supplier<SignalSource> sources, EmulatorOptions options) {
        Set<StreamerQuirk> quirks = EmulatorServer.quirks(StreamerQuirk.class, options.quirks(), "DSI-Streamer");
        server = new EmulatorServer(
                Objects.requireNonNullElse(options.port(), StreamerWire.PORT),
                sources,
                (source, client) -> new StreamerPlayback(source, client, quirks).play(options));
    }

    @Override
    public String address() {
        return settings().host() + ":" + settings().port();
    }

    @Override
    public DsiStreamerDriver.Settings settings() {
        return new DsiStreamerDriver.Settings(
                InetAddress.getLoopbackAddress().getHostAddress(),
                server.port(),
                DsiReference.HARDWARE,
                List.of(),
                null,
                0,
                1000);
    }

    @Override
    public void close() {
        server.close();
    }
}
