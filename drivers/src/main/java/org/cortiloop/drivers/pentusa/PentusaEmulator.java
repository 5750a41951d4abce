package org.cortiloop.drivers.pentusa;

import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.net.EmulatorServer;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Gives each driver that connects an emulated RX5, with its own signal from the beginning. */
final class PentusaEmulator {
    /** Ours: the device has none. */
    private static final int USUAL_PORT = 51_260;

    private static final int MOST_CHANNELS = EmulatedRx5.BUFFERS * EmulatedRx5.CHANNELS_PER_BUFFER;

    private PentusaEmulator() {}

    /** Throws {@link InputException} if an RX5 could not do what is asked. */
    static Emulator<PentusaSettings> start(Supplier<SignalSource> sources, EmulatorOptions options) {
        Set<EmulatedRack.Quirk> quirks = EmulatorServer.quirks(EmulatedRack.Quirk.class, options.quirks(), "Pentusa");
        if (options.speed() != 1) {
            throw new InputException("The Pentusa emulator runs in real time only, since its driver tells an overrun by"
                    + " the clock; leave out --speed.");
        }
        ChannelLayout layout = EmulatorServer.streamOf(sources).layout();
        if (layout.count() > MOST_CHANNELS) {
            throw new InputException("A Pentusa takes " + MOST_CHANNELS + " channels, and this signal has "
                    + layout.count() + "; use another emulator.");
        }
        return new EmulatorServer<>(
                Objects.requireNonNullElse(options.port(), USUAL_PORT),
                sources,
                port -> settings(port, layout),
                (source, driver) -> new EmulatedRack(source, driver, quirks).serve());
    }

    /** Files state a rate to a few digits. */
    static boolean sameRate(double oneHz, double otherHz) {
        return Math.abs(oneHz / otherHz - 1) < 1e-5;
    }

    /** The stock rate, unless the circuit can run at the signal's own. */
    private static PentusaSettings settings(int port, ChannelLayout layout) {
        int decimation = (int) Math.max(1, Math.round(Circuit.BCI2000_CLOCK_HZ / layout.rateHz()));
        return PentusaSettings.ofEmulator(
                port,
                layout.names(),
                sameRate(layout.rateHz(), Circuit.BCI2000_CLOCK_HZ / decimation) ? Integer.valueOf(decimation) : null);
    }
}
