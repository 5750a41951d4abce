package org.cortiloop.feedback.guard;

import org.cortiloop.drivers.stimulator.Waveform;

/**
 * A waveform that has passed every limit, with what was measured on its steps.
 *
 * @param askedMa the amplitude that was asked for, before rounding
 * @param phaseChargeUc of the largest phase
 * @param doseUc of one phase, summed over the pulses
 * @param leastIntervalNs from its start to the start of the next stimulus
 */
public record Approved(
        double askedMa,
        Waveform waveform,
        double amplitudeMa,
        long durationUs,
        double phaseChargeUc,
        double densityUcPerCm2,
        double shannonK,
        double doseUc,
        long leastIntervalNs) {
    /** Whether its Shannon k is where tissue damage has been seen. */
    public boolean needsAcknowledgement() {
        return shannonK > Limits.DAMAGE_K;
    }
}
