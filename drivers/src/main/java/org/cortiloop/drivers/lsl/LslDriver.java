package org.cortiloop.drivers.lsl;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.BuiltInDriver;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.ReconnectingAmplifier;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.jspecify.annotations.Nullable;

/** The {@code lsl} driver. */
public final class LslDriver extends BuiltInDriver<LslSettings> {
    public LslDriver() {
        super("lsl", "Any amplifier with a Lab Streaming Layer connector", LslSettings.class);
    }

    @Override
    public Amplifier create(LslSettings settings) {
        AtomicReference<@Nullable FoundStream> first = new AtomicReference<>();
        return new ReconnectingAmplifier(
                () -> new LslConnection(settings, first),
                settings.stallMs(),
                "check the amplifier and the program that publishes it");
    }

    @Override
    public Optional<Emulator<LslSettings>> emulate(Supplier<SignalSource> sources, EmulatorOptions options) {
        return Optional.of(new LslEmulator(sources, options, false));
    }

    @Override
    public Optional<Emulator<LslSettings>> emulateForWarmUp(Supplier<SignalSource> sources, EmulatorOptions options) {
        return Optional.of(new LslEmulator(sources, options, true));
    }
}
