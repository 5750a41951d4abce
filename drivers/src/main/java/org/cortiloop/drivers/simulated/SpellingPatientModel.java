package org.cortiloop.drivers.simulated;

import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.dsp.signal.ChannelLayout;

/** The patient with a scalp cap, who attends to a cell of the speller. */
public final class SpellingPatientModel implements PatientModel {
    public static final String NAME = "spelling";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public ChannelLayout layout(PatientSettings settings) {
        return SpellingPatient.LAYOUT;
    }

    @Override
    public SignalSource create(PatientSettings settings) {
        return new SpellingPatient(settings);
    }
}
