package org.cortiloop.drivers.simulated;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import org.cortiloop.drivers.stimulator.Waveform;

/** What a stimulus does to the amplifier: a spike for each pulse that dies away within 10 ms, largest at the hand area. */
final class Artefact {
    private static final double DECAY_S = 0.001;
    private static final double SPREAD_CONTACTS = 3;
    /** Below this it is cut to 0, so that it really ends. */
    private static final double NEGLIGIBLE_SHARE = 1e-4;

    private final double uvPerMa;
    private final double rateHz;
    private final double decayPerSample;
    private final double[] weights;
    private final Queue<Spike> coming = new PriorityQueue<>(Comparator.comparingLong(Spike::sample));
    private double peakUv;
    private double share;

    private record Spike(long sample, double uv) {}

    Artefact(PatientSettings settings, Cortex cortex) {
        uvPerMa = settings.artefactUvPerMa();
        rateHz = settings.rateHz();
        decayPerSample = StrictMath.exp(-1 / (DECAY_S * rateHz));
        weights = cortex.nearnessToHand(SPREAD_CONTACTS);
    }

    /** The stimulus begins at this sample. */
    void begin(Waveform waveform, long sample) {
        long atUs = 0;
        long charge = 0;
        for (Waveform.Step step : waveform.steps()) {
            if (charge == 0 && step.currentNa() != 0) {
                coming.add(new Spike(sample + (long) ((double) atUs * rateHz / 1e6), uvPerMa * step.currentNa() / 1e6));
            }
            charge += step.currentNa() * step.durationUs();
            atUs += step.durationUs();
        }
    }

    void addTo(float[] frames, int offset, long sample) {
        for (Spike next = coming.peek(); next != null && next.sample() <= sample; next = coming.peek()) {
            peakUv = coming.remove().uv();
            share = 1;
        }
        if (share > NEGLIGIBLE_SHARE) {
            for (int contact = 0; contact < weights.length; contact++) {
                frames[offset + contact] += (float) (weights[contact] * peakUv * share);
            }
            share *= decayPerSample;
        }
    }
}
