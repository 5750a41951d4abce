package org.cortiloop.drivers.simulated;

/** The patient with a scalp cap, who attends to a cell of the speller. */
public final class SpellingPatientModel extends FixedMontageModel {
    public static final String NAME = "spelling";

    public SpellingPatientModel() {
        super(NAME, SpellingPatient.LAYOUT, SpellingPatient::new);
    }
}
