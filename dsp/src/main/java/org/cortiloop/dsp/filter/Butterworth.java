package org.cortiloop.dsp.filter;

import java.util.ArrayList;
import java.util.List;

/** Butterworth filters by the bilinear transform, 3 dB down at the cut-off. */
public final class Butterworth {
    private Butterworth() {}

    public static List<Biquad> lowPass(int order, double cutoffHz, double rateHz) {
        return design(order, cutoffHz, rateHz, true);
    }

    public static List<Biquad> highPass(int order, double cutoffHz, double rateHz) {
        return design(order, cutoffHz, rateHz, false);
    }

    /** A high-pass and then a low-pass, in a list that may be added to. An edge of 0 leaves that side open. */
    public static List<Biquad> bandPass(int order, double lowHz, double highHz, double rateHz) {
        List<Biquad> sections = new ArrayList<>(lowHz > 0 ? highPass(order, lowHz, rateHz) : List.of());
        sections.addAll(highHz > 0 ? lowPass(order, highHz, rateHz) : List.of());
        return sections;
    }

    private static List<Biquad> design(int order, double cutoffHz, double rateHz, boolean lowPass) {
        double warped = StrictMath.tan(Math.PI * cutoffHz / rateHz);
        double squared = warped * warped;
        double zeroSign = lowPass ? 1 : -1;
        List<Biquad> sections = new ArrayList<>();
        if (order % 2 == 1) {
            double gain = (lowPass ? warped : 1) / (1 + warped);
            sections.add(new Biquad(gain, zeroSign * gain, 0, (warped - 1) / (warped + 1), 0));
        }
        for (int pair = order / 2 - 1; pair >= 0; pair--) {
            double damping = 2 * warped * StrictMath.sin(Math.PI * (2 * pair + 1) / (2 * order));
            double scale = 1 + damping + squared;
            double gain = (lowPass ? squared : 1) / scale;
            sections.add(new Biquad(
                    gain, 2 * zeroSign * gain, gain, 2 * (squared - 1) / scale, (1 - damping + squared) / scale));
        }
        return sections;
    }
}
