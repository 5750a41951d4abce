package org.cortiloop.drivers.simulated;

/** Registers {@code patient: tremor}, who wears a DSI-7 during deep brain stimulation. */
public final class TremorPatientModel extends FixedMontageModel {
    public static final String NAME = "tremor";

    public TremorPatientModel() {
        super(NAME, TremorPatient.LAYOUT, TremorPatient::new);
    }
}
