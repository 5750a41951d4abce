package org.cortiloop.benchmarks.workload;

import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.SimulatedPatient;
import org.cortiloop.dsp.signal.ChannelLayout;

/** A few seconds of the simulated patient, made once and then read round and round. */
public final class SignalCircle {
    private static final double LONGEST_S = 4;
    private static final int MOST_VALUES = 32 << 20;
    private static final int FEWEST_CONTACTS = 64;

    private final int channels;
    private final int frames;
    private final float[] values;
    private int position;
    private int turns;

    public SignalCircle(ChannelLayout layout) {
        channels = layout.count();
        frames = (int) Math.min(LONGEST_S * layout.rateHz(), (double) MOST_VALUES / channels);
        values = new float[frames * channels];
        int contacts = Math.max(FEWEST_CONTACTS, channels);
        SimulatedPatient patient =
                new SimulatedPatient(PatientSettings.of(contacts, 1, 1).at(layout.rateHz()));
        for (int frame = 0; frame < frames; frame++) {
            System.arraycopy(patient.take(1), 0, values, frame * channels, channels);
        }
    }

    /** Copies the next frames. */
    public void next(float[] block, int frameCount) {
        for (int done = 0; done < frameCount; ) {
            int count = Math.min(frameCount - done, frames - position);
            System.arraycopy(values, position * channels, block, done * channels, count * channels);
            for (int t = done; t < done + count; t++) {
                // No two turns are quite alike, or the watch would ring for a repeated block.
                block[t * channels] += 0.01f * (turns % 64);
            }
            turns += (position + count) / frames;
            position = (position + count) % frames;
            done += count;
        }
    }
}
