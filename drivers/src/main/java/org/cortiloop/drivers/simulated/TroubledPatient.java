package org.cortiloop.drivers.simulated;

import java.io.IOException;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.stimulator.Waveform;
import org.cortiloop.dsp.signal.Marker;

/** Any simulated patient under a {@link TroubleOverlay}. */
final class TroubledPatient implements SignalSource {
    private final SignalSource patient;
    private final TroubleOverlay overlay;
    private float[] troubled = new float[0];

    TroubledPatient(SignalSource patient, PatientSettings settings) {
        this.patient = patient;
        overlay =
                new TroubleOverlay(settings.trouble(), patient.stream().layout(), settings.mainsHz(), settings.seed());
    }

    @Override
    public StreamInfo stream() {
        return patient.stream();
    }

    @Override
    public int deliver(int wanted, FrameSink sink) throws IOException {
        return patient.deliver(wanted, new FrameSink() {
            @Override
            public void onMarker(Marker marker) {
                sink.onMarker(marker);
            }

            @Override
            public void onGap(long lostSamples) {
                sink.onGap(lostSamples);
            }

            @Override
            public void onFrames(float[] frames, int frameCount, long arrivalNs) {
                // The frames are only lent, and the patient may build on them.
                if (troubled.length != frames.length) {
                    troubled = new float[frames.length];
                }
                System.arraycopy(frames, 0, troubled, 0, frames.length);
                overlay.apply(troubled, frameCount);
                sink.onFrames(troubled, frameCount, arrivalNs);
            }
        });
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
        overlay.onStimulus();
    }

    @Override
    public void close() throws IOException {
        patient.close();
    }
}
