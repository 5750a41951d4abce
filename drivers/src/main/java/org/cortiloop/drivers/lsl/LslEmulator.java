package org.cortiloop.drivers.lsl;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.Pacer;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.net.EmulatorServer;
import org.cortiloop.drivers.threads.Threads;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/** Plays a signal as an LSL stream on loopback. It begins with the first inlet, and starts over when all have left. */
final class LslEmulator implements Emulator<LslSettings> {
    private static final System.Logger LOG = System.getLogger(LslEmulator.class.getName());
    private static final long LOOK_NS = 2_000_000;

    private final String name;
    private final LslOutlet outlet;
    private final Thread player;

    /** An unlisted one answers only those who know its random name, and on no port where LSL programs look. */
    LslEmulator(Supplier<SignalSource> sources, EmulatorOptions options, boolean unlisted) {
        if (!options.quirks().isEmpty()) {
            throw new InputException("The LSL emulator has no quirks; leave --quirks out.");
        }
        StreamInfo stream = EmulatorServer.streamOf(sources);
        name = unlisted ? UUID.randomUUID().toString() : "Cortiloop-emulator";
        int port = unlisted ? 0 : Objects.requireNonNullElse(options.port(), LslScope.DISCOVERY_PORT);
        outlet = new LslOutlet(new OutletSettings(name, LslScope.MACHINE, null, port), List.of(), unlisted ? name : "");
        outlet.begin(stream);
        player = Threads.startDaemon("emulator", () -> play(sources, options));
    }

    @Override
    public String address() {
        return outlet.address();
    }

    @Override
    public LslSettings settings() {
        return new LslSettings(
                name,
                null,
                null,
                name + LslOutlet.MARKERS,
                LslScope.MACHINE,
                List.of(),
                outlet.port(),
                "default",
                null,
                List.of(),
                null,
                null,
                null,
                1000);
    }

    @Override
    public void close() {
        player.interrupt();
        Threads.join(player);
        outlet.close();
    }

    private void play(Supplier<SignalSource> sources, EmulatorOptions options) {
        while (awaitInlets(true)) {
            try (SignalSource source = sources.get()) {
                Pacer pacer = new Pacer(source, options.blockMs(), options.speed());
                boolean more = true;
                while (more && outlet.hasInlets()) {
                    more = pacer.deliverNext(outlet);
                }
            } catch (IOException | InputException e) {
                LOG.log(
                        Thread.currentThread().isInterrupted()
                                ? System.Logger.Level.DEBUG
                                : System.Logger.Level.WARNING,
                        Words.reason(e));
            }
            awaitInlets(false);
            outlet.onGap(0);
        }
    }

    /** Returns false if the emulator is closing. */
    private boolean awaitInlets(boolean present) {
        while (outlet.hasInlets() != present && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(LOOK_NS);
        }
        return !Thread.currentThread().isInterrupted();
    }
}
