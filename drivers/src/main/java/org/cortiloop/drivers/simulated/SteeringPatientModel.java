package org.cortiloop.drivers.simulated;

import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Registers {@code patient: steering}, who has learnt to move a cursor in two dimensions. */
public final class SteeringPatientModel implements PatientModel {
    public static final String NAME = "steering";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public ChannelLayout layout(PatientSettings settings) {
        return SteeringPatient.LAYOUT;
    }

    @Override
    public SignalSource create(PatientSettings settings) {
        return new SteeringPatient(settings);
    }
}
