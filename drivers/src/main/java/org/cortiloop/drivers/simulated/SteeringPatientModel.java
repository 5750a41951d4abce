package org.cortiloop.drivers.simulated;

/** Registers {@code patient: steering}, who has learnt to move a cursor in two dimensions. */
public final class SteeringPatientModel extends FixedMontageModel {
    public static final String NAME = "steering";

    public SteeringPatientModel() {
        super(NAME, SteeringPatient.LAYOUT, SteeringPatient::new);
    }
}
