package org.cortiloop.drivers.simulated;

import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Registers {@code patient: tremor}, who wears a DSI-7 during deep brain stimulation. */
public final class TremorPatientModel implements PatientModel {
    public static final String NAME = "tremor";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public ChannelLayout layout(PatientSettings settings) {
        return TremorPatient.LAYOUT;
    }

    @Override
    public SignalSource create(PatientSettings settings) {
        return new TremorPatient(settings);
    }
}
