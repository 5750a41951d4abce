package org.cortiloop.drivers.simulated;

import java.util.function.Function;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Registers a patient whose channels and rate no setting changes. */
abstract class FixedMontageModel implements PatientModel {
    private final String name;
    private final ChannelLayout layout;
    private final Function<PatientSettings, SignalSource> patient;

    FixedMontageModel(String name, ChannelLayout layout, Function<PatientSettings, SignalSource> patient) {
        this.name = name;
        this.layout = layout;
        this.patient = patient;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public ChannelLayout layout(PatientSettings settings) {
        return layout;
    }

    @Override
    public SignalSource create(PatientSettings settings) {
        return patient.apply(settings);
    }
}
