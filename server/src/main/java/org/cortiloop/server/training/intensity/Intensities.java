package org.cortiloop.server.training.intensity;

import java.util.Arrays;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.plot.Numerals;

/** Intensities for people, with their unit. */
final class Intensities {
    private Intensities() {}

    /** To three significant digits, with the unit if there is one. */
    static String of(double value, String unit) {
        return Double.isFinite(value) ? (Numerals.threeDigits(value) + " " + unit).strip() : Numerals.MISSING;
    }

    static String list(double[] values, String unit) {
        return (Words.list(Arrays.stream(values).mapToObj(Words::number).toList()) + " " + unit).strip();
    }
}
