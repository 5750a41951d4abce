package org.cortiloop.drivers.amplifier;

import org.cortiloop.drivers.stimulator.Waveform;

/** An emulator's wire carries no cues, so its patient gets them past it, as a real one does from the screen. */
public record WatchedAmplifier(Amplifier wired, Onlooker patient) implements Amplifier {
    @Override
    public void start(SampleSink sink) {
        wired.start(sink);
    }

    @Override
    public void onCue(Cue cue) {
        patient.onCue(cue);
    }

    @Override
    public void onFlash(long sample, boolean attended) {
        patient.onFlash(sample, attended);
    }

    @Override
    public void onStimulus(Waveform waveform) {
        patient.onStimulus(waveform);
    }

    @Override
    public void close() {
        wired.close();
    }
}
