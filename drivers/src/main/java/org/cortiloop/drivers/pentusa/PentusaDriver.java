package org.cortiloop.drivers.pentusa;

import java.nio.file.Files;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.BuiltInDriver;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.ReconnectingAmplifier;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;

/** The {@code pentusa} driver. */
public final class PentusaDriver extends BuiltInDriver<PentusaSettings> {
    public PentusaDriver() {
        super("pentusa", "Tucker-Davis RX5 Pentusa, through RPcoX", PentusaSettings.class);
    }

    @Override
    public Optional<String> missing() {
        return InstalledControls.missing();
    }

    @Override
    public Amplifier create(PentusaSettings settings) {
        Circuit circuit = Circuit.of(settings);
        Supplier<TdtControl.Maker> controls = controls(settings);
        return new ReconnectingAmplifier(
                () -> new PentusaConnection(controls.get(), settings, circuit),
                settings.stallMs(),
                "check that amplifier.start is what sets the circuit going, and the index tags");
    }

    @Override
    public Optional<Emulator<PentusaSettings>> emulate(Supplier<SignalSource> sources, EmulatorOptions options) {
        return Optional.of(PentusaEmulator.start(sources, options));
    }

    /** Only the stock circuits have a rate that is known beforehand. */
    @Override
    public Optional<ChannelLayout> layoutOf(PentusaSettings settings) {
        Circuit.of(settings);
        return settings.preset() == PentusaSettings.Preset.BCI2000 && settings.clockHz() == null
                ? Optional.of(settings.layout(
                        Circuit.BCI2000_CLOCK_HZ / Objects.requireNonNull(Circuit.decimation(settings))))
                : Optional.empty();
    }

    private static Supplier<TdtControl.Maker> controls(PentusaSettings settings) {
        Integer port = settings.emulatorPort();
        if (port != null) {
            return () -> new EmulatorLink(port);
        }
        InstalledControls installed = new InstalledControls(settings.library());
        if (!Files.isRegularFile(settings.circuitFile())) {
            throw InputException.forKey(
                    "amplifier.circuit",
                    "There is no circuit file " + settings.circuit()
                            + "; set amplifier.circuit to the .rco or .rcx file.");
        }
        return () -> installed;
    }
}
