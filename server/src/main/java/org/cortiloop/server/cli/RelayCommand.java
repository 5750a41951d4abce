package org.cortiloop.server.cli;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.file.FileDriver;
import org.cortiloop.drivers.lsl.LslOutlet;
import org.cortiloop.drivers.lsl.LslScope;
import org.cortiloop.drivers.lsl.OutletSettings;
import org.cortiloop.drivers.net.StreamOutlet;
import org.cortiloop.drivers.rda.RdaOutlet;
import org.cortiloop.drivers.relay.Relay;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.cortiloop.server.live.stimulation.EmulatorNotice;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "relay",
        description = "Serve a protocol's amplifier as RDA or LSL, for a server on another machine, until Ctrl-C.")
final class RelayCommand extends Subcommand {
    enum Wire {
        RDA,
        LSL
    }

    @Parameters(paramLabel = "PROTOCOL", description = "A protocol file; its amplifier section is enough.")
    private Path file;

    @Option(names = "--as", paramLabel = "rda|lsl", defaultValue = "rda", description = "Default: ${DEFAULT-VALUE}.")
    private Wire wire;

    @Option(
            names = "--listen",
            paramLabel = "ADDRESS",
            description = "This machine's address to serve on. Default: loopback.")
    private @Nullable String listen;

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "0 picks a free one. Default: 51244 for RDA, 16571 for LSL's discovery.")
    private @Nullable Integer port;

    @Option(names = "--name", paramLabel = "NAME", description = "Of the LSL stream. Default: Cortiloop-relay.")
    private @Nullable String name;

    @Option(
            names = "--scope",
            paramLabel = "machine|link|site",
            description = "How far LSL's discovery reaches. Default: machine.")
    private @Nullable LslScope scope;

    @Option(names = "--duration", paramLabel = "SECONDS", description = "End after this long.")
    private @Nullable Double durationS;

    @Override
    public Integer call() throws IOException {
        double limitS = Objects.requireNonNullElse(durationS, Double.POSITIVE_INFINITY);
        if (!(limitS > 0)) {
            throw new InputException("--duration must be a number of seconds above 0.");
        }
        AmplifierChoice<?> choice = AmplifierChoice.read(file);
        AtomicBoolean cancelled = new AtomicBoolean();
        Interruption interruption = new Interruption(() -> cancelled.set(true));
        EmulatorNotice notice = choice.driver() instanceof FileDriver ? EmulatorNotice.post() : null;
        try (notice;
                interruption;
                StreamOutlet outlet = outlet()) {
            Amplifier amplifier = choice.create();
            announce("Relaying " + choice.driver().name() + " as " + wire + " at " + outlet.address()
                    + ". Ctrl-C ends.");
            if (!outlet.address().startsWith("127.")) {
                warn(
                        "Anyone who can reach this address can read the signal: neither protocol has a password or encryption.");
            }
            long startNs = System.nanoTime();
            Relay.Outcome outcome = Relay.run(
                    amplifier,
                    outlet,
                    () -> cancelled.get() || (double) (System.nanoTime() - startNs) / 1e9 > limitS,
                    this::warn);
            String fault = outcome.fault() == null && outcome.samples() == 0
                    ? "No signal came, so nothing was relayed."
                    : outcome.fault();
            if (fault != null) {
                throw new SessionFailure(fault, new IOException(fault), false);
            }
            result(
                    new TreeMap<>(Map.of(
                            "address",
                            outlet.address(),
                            "samples",
                            outcome.samples(),
                            "lostSamples",
                            outcome.lostSamples())),
                    "Relayed " + outcome.samples() + " samples; " + outcome.lostSamples()
                            + " were lost before the relay.");
            return DONE;
        }
    }

    private StreamOutlet outlet() {
        int chosen = Ports.checked(
                "--port",
                Objects.requireNonNullElse(port, wire == Wire.RDA ? RdaOutlet.USUAL_PORT : LslScope.DISCOVERY_PORT));
        if (wire == Wire.LSL) {
            return new LslOutlet(
                    new OutletSettings(
                            Objects.requireNonNullElse(name, "Cortiloop-relay"),
                            Objects.requireNonNullElse(scope, LslScope.MACHINE),
                            listen,
                            chosen),
                    List.of());
        }
        if (name != null || scope != null) {
            throw new InputException("--name and --scope belong to LSL; add '--as lsl' or leave them out.");
        }
        return new RdaOutlet(listen == null ? Ports.loopback("--port", chosen) : new InetSocketAddress(listen, chosen));
    }
}
