package org.cortiloop.decoders.evoked;

import java.util.stream.IntStream;

/** Averages one channel's unfiltered sweeps, to tell how long the stimulus artefact lasts on it. */
final class ArtefactTail {
    private static final double PEAK_WITHIN_MS = 5, PULSE_MS = 1.5;

    /** In standard deviations of single sweeps before the pulse. */
    private static final double PRONOUNCED = 5;

    private final Preprocessing steps;
    private final double[] sums;
    private double baselineSquares;
    private int sweeps;

    ArtefactTail(Preprocessing steps, double limitMs) {
        this.steps = steps;
        sums = new double[Math.min(steps.epochSamples(), steps.frameAt(limitMs) + 1)];
    }

    void add(float[] epoch, int frameLength, int channel, double baseline) {
        if (!IntStream.range(0, sums.length).allMatch(t -> Float.isFinite(epoch[t * frameLength + channel]))) {
            return;
        }
        for (int t = 0; t < sums.length; t++) {
            double deviation = epoch[t * frameLength + channel] - baseline;
            sums[t] += deviation;
            baselineSquares += t < steps.beforeSamples() / 2 ? deviation * deviation : 0;
        }
        sweeps++;
    }

    /** An artefact only decays. It is over once it is small, has changed sign, or a response has made it grow again. */
    boolean outlastsLimit() {
        int baselineSamples = sweeps * (steps.beforeSamples() / 2);
        if (baselineSamples == 0 || steps.shortSweeps()) {
            return false;
        }
        int peak = steps.beforeSamples();
        for (int t = peak; t < Math.min(sums.length, steps.frameAt(PEAK_WITHIN_MS)); t++) {
            peak = Math.abs(sums[t]) > Math.abs(sums[peak]) ? t : peak;
        }
        int start = Math.min(sums.length - 1, peak + steps.frameAt(PULSE_MS) - steps.beforeSamples());
        double small = PRONOUNCED * Math.sqrt(baselineSquares / baselineSamples);
        double least = Double.POSITIVE_INFINITY;
        for (int t = start; t < sums.length; t++) {
            double size = Math.signum(sums[start]) * sums[t] / sweeps;
            if (size <= small || size > least + small) {
                return false;
            }
            least = Math.min(least, size);
        }
        return true;
    }
}
