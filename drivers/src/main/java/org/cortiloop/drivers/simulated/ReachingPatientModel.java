package org.cortiloop.drivers.simulated;

/** Registers the {@code reaching} patient, whose montage is that of Gunduz and others (2007). */
public final class ReachingPatientModel extends FixedMontageModel {
    public static final String NAME = "reaching";

    public ReachingPatientModel() {
        super(NAME, ReachingPatient.LAYOUT, ReachingPatient::new);
    }
}
