package org.cortiloop.server.engine.trials;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.spectrum.Bins;
import org.jspecify.annotations.Nullable;

/** The mains frequencies whose multiples are kept out of features. */
public record Mains(List<Double> hz) {
    /** The main lobe of a half-second Hann window reaches this far. */
    public static final double GUARD_HZ = 4;

    /** Below it lie the rhythms, which fall in movement; above it the rise drowns in the amplifier's noise. */
    public static final Band HIGH_GAMMA = new Band(70, 180);

    /** An amplifier's own low-pass begins about here. */
    private static final double USABLE_SHARE_OF_RATE = 0.4;

    private static final double BAND_MARGIN_HZ = 5, NARROWEST_BAND_HZ = 20;

    /** In log10 of power: twice as strong as its surroundings. */
    private static final double LEAST_PEAK = 0.3;

    /** An amplifier's notch may have taken the first. */
    private static final int MULTIPLES_SOUGHT = 3;

    /** The stated one; else whichever of 50 and 60 Hz stands out of the mean log spectrum; else both. */
    public static Mains of(@Nullable Double statedHz, Bins bins, IntToDoubleFunction logPower) {
        if (statedHz != null) {
            return new Mains(statedHz == 0 ? List.of() : List.of(statedHz));
        }
        List<Double> both = List.of(50.0, 60.0);
        List<Double> seen = both.stream()
                .filter(base -> IntStream.rangeClosed(1, MULTIPLES_SOUGHT)
                        .anyMatch(multiple -> standsOut(multiple * base, bins, logPower)))
                .toList();
        return new Mains(seen.isEmpty() ? both : seen);
    }

    /** The same, of a recording's spectrum. */
    public static Mains of(SurveyedSpectrum spectrum) {
        return of(null, spectrum.bins(), spectrum::logPower);
    }

    public boolean isNear(double frequencyHz) {
        return hz.stream()
                .anyMatch(base -> Math.abs(frequencyHz - base * Math.max(1, Math.rint(frequencyHz / base))) < GUARD_HZ);
    }

    /** The multiples up to this frequency, rising: where notches belong. */
    public List<Double> multiplesUpTo(double highestHz) {
        return hz.stream()
                .flatMap(base ->
                        IntStream.rangeClosed(1, (int) (highestHz / base)).mapToObj(multiple -> multiple * base))
                .distinct()
                .sorted()
                .toList();
    }

    /** The parts of high gamma between the multiples, rising, as far as the rate holds them; none below 225 Hz. */
    public List<Band> highGammaBands(double rateHz) {
        double topHz = Math.min(HIGH_GAMMA.highHz(), Math.floor(USABLE_SHARE_OF_RATE * rateHz));
        List<Band> bands = new ArrayList<>();
        double fromHz = HIGH_GAMMA.lowHz();
        for (double lineHz : multiplesUpTo(topHz + BAND_MARGIN_HZ)) {
            bands.add(new Band(fromHz, lineHz - BAND_MARGIN_HZ));
            fromHz = Math.max(fromHz, lineHz + BAND_MARGIN_HZ);
        }
        bands.add(new Band(fromHz, topHz));
        return bands.stream()
                .filter(band -> band.highHz() - band.lowHz() >= NARROWEST_BAND_HZ)
                .toList();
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
