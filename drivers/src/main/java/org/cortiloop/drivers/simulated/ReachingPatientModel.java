package org.cortiloop.drivers.simulated;

import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Registers the {@code reaching} patient, whose montage is that of Gunduz and others (2007). */
public final class ReachingPatientModel implements PatientModel {
    public static final String NAME = "reaching";

    private static final ChannelLayout LAYOUT = ChannelLayout.ofVoltages(
            IntStream.rangeClosed(1, 32).mapToObj(number -> "Ch" + number).toList(), 12_207.03125);

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public ChannelLayout layout(PatientSettings settings) {
        return LAYOUT;
    }

    @Override
    public SignalSource create(PatientSettings settings) {
        return new ReachingPatient(settings, LAYOUT);
    }
}
