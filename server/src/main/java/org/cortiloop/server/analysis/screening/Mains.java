package org.cortiloop.server.analysis.screening;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.cortiloop.dsp.spectrum.Bins;
import org.jspecify.annotations.Nullable;

/** The mains frequencies whose multiples are kept out of a suggestion. */
record Mains(List<Double> hz) {
    /** The main lobe of a half-second Hann window reaches this far. */
    static final double GUARD_HZ = 4;
    /** In log10 of power: twice as strong as its surroundings. */
    private static final double LEAST_PEAK = 0.3;

    /** The stated one; else whichever of 50 and 60 Hz stands out of the mean log spectrum; else both. */
    static Mains of(@Nullable Double statedHz, Bins bins, IntToDoubleFunction logPower) {
        if (statedHz != null) {
            return new Mains(statedHz == 0 ? List.of() : List.of(statedHz));
        }
        List<Double> both = List.of(50.0, 60.0);
        List<Double> seen = both.stream()
                .filter(candidate -> standsOut(candidate, bins, logPower))
                .toList();
        return new Mains(seen.isEmpty() ? both : seen);
    }

    boolean isNear(double frequencyHz) {
        return hz.stream()
                .anyMatch(base -> Math.abs(frequencyHz - base * Math.max(1, Math.rint(frequencyHz / base))) < GUARD_HZ);
    }

    private static boolean standsOut(double candidateHz, Bins bins, IntToDoubleFunction logPower) {
        int bin = (int) Math.round(candidateHz / bins.spacingHz()) - 1;
        int aside = (int) Math.ceil(GUARD_HZ / bins.spacingHz());
        return bin >= aside
                && bin + aside < bins.count()
                && logPower.applyAsDouble(bin)
                                - Math.max(logPower.applyAsDouble(bin - aside), logPower.applyAsDouble(bin + aside))
                        > LEAST_PEAK;
    }
}
