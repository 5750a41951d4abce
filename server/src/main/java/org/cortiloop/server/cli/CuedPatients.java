package org.cortiloop.server.cli;

import java.util.function.Supplier;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.SimulatedPatient;
import org.cortiloop.drivers.stimulator.Waveform;
import org.jspecify.annotations.Nullable;

/** Makes a simulated patient for each client of an emulator, and passes cues to the newest. */
final class CuedPatients implements Supplier<SignalSource> {
    private final PatientSettings settings;
    private volatile @Nullable SimulatedPatient newest;
    private volatile boolean cued;

    CuedPatients(PatientSettings settings) {
        this.settings = settings;
    }

    @Override
    public SignalSource get() {
        SimulatedPatient patient = new SimulatedPatient(settings);
        if (cued) {
            patient.onCue(false);
        }
        newest = patient;
        return patient;
    }

    /** From the first call on, no patient cues itself. */
    void cue(boolean move) {
        cued = true;
        SimulatedPatient patient = newest;
        if (patient != null) {
            patient.onCue(move);
        }
    }

    void stimulate(Waveform waveform) {
        SimulatedPatient patient = newest;
        if (patient != null) {
            patient.onStimulus(waveform);
        }
    }
}
