package org.cortiloop.server.cli;

import java.util.function.Supplier;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.Onlooker;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.stimulator.Waveform;

/** Makes a simulated patient for each client of an emulator, and passes cues to the newest. */
final class CuedPatients implements Supplier<SignalSource>, Onlooker {
    private final PatientSettings settings;
    private volatile Onlooker newest = new Onlooker() {};
    private volatile boolean cued;

    CuedPatients(PatientSettings settings) {
        this.settings = settings;
    }

    @Override
    public SignalSource get() {
        SignalSource patient = settings.create();
        if (cued) {
            patient.onCue(Cue.of(false));
        }
        newest = patient;
        return patient;
    }

    /** From the first call on, no patient cues itself. */
    @Override
    public void onCue(Cue cue) {
        cued = true;
        newest.onCue(cue);
    }

    @Override
    public void onFlash(long sample, boolean attended) {
        newest.onFlash(sample, attended);
    }

    @Override
    public void onStimulus(Waveform waveform) {
        newest.onStimulus(waveform);
    }
}
