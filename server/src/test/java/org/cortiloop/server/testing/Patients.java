package org.cortiloop.server.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.SimulatedPatient;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;

/** Recordings of the simulated patient, who cues itself: 5 s of rest ({@code S2}), then 4 s of movement ({@code S1}). */
public final class Patients {
    private Patients() {}

    /** The signal and its markers, open to damage before it is written. */
    public record Take(ChannelLayout layout, float[] values, List<Marker> markers) {
        public Path write(Path vhdr) throws IOException {
            return Signals.write(vhdr, layout, values, markers);
        }

        /** Multiplies a stretch of one channel, counted from 0. */
        public Take scale(int channel, double fromS, double toS, float factor) {
            for (int t = (int) (fromS * layout.rateHz()); t < toS * layout.rateHz(); t++) {
                values[t * layout.count() + channel] *= factor;
            }
            return this;
        }
    }

    public static Take take(double skill, long seed, double rateHz, double seconds) {
        PatientSettings settings = PatientSettings.of(64, skill, seed).at(rateHz);
        int frames = (int) (seconds * rateHz);
        Take take = new Take(settings.layout(), new float[frames * 64], new ArrayList<>());
        new SimulatedPatient(settings).deliver(frames, new FrameSink() {
            @Override
            public void onFrames(float[] values, int frameCount, long arrivalNs) {
                System.arraycopy(values, 0, take.values(), 0, take.values().length);
            }

            @Override
            public void onMarker(Marker marker) {
                take.markers().add(marker);
            }

            @Override
            public void onGap(long lostSamples) {
                throw new AssertionError("The patient loses nothing");
            }
        });
        return take;
    }
}
