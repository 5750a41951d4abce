package org.cortiloop.drivers.simulated;

import java.util.Optional;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.BuiltInDriver;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.PacedAmplifier;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Plays the simulated patient with no wire in between. */
public final class SimulatedDriver extends BuiltInDriver<PatientSettings> {
    public SimulatedDriver() {
        super("simulated", "The simulated patient", PatientSettings.class);
    }

    @Override
    public Amplifier create(PatientSettings settings) {
        return new PacedAmplifier(settings.create(), EmulatorOptions.USUAL_BLOCK_MS, settings.speed());
    }

    @Override
    public Optional<ChannelLayout> layoutOf(PatientSettings settings) {
        return Optional.of(settings.layout());
    }
}
