package org.cortiloop.drivers.simulated;

import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.dsp.signal.ChannelLayout;

/** The patient with a subdural grid, who tries to open a hand. */
public final class GridPatientModel implements PatientModel {
    static final String NAME = "grid";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public ChannelLayout layout(PatientSettings settings) {
        return ChannelLayout.ofVoltages(
                IntStream.rangeClosed(1, settings.contacts())
                        .mapToObj(number -> "G" + number)
                        .toList(),
                settings.rateHz());
    }

    @Override
    public SignalSource create(PatientSettings settings) {
        return new SimulatedPatient(settings);
    }
}
