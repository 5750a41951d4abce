package org.cortiloop.dsp.filter;

import java.util.List;

/** One second-order section: (b0 + b1 z^-1 + b2 z^-2) / (1 + a1 z^-1 + a2 z^-2). */
public record Biquad(double b0, double b1, double b2, double a1, double a2) {
    private static final double FADED = 1e-3, SLOWEST_RINGING_HZ = 2;

    /** A notch whose stop band is {@code hz / quality} wide at -3 dB. */
    public static Biquad notch(double hz, double quality, double rateHz) {
        double radians = 2 * Math.PI * hz / rateHz;
        double gain = 1 / (1 + StrictMath.tan(radians / quality / 2));
        double middle = -2 * gain * StrictMath.cos(radians);
        return new Biquad(gain, middle, gain, middle, 2 * gain - 1);
    }

    /**
     * For how many samples a cascade rings after it is switched onto a signal, until that has fallen to a thousandth. Poles
     * under 2 Hz are left out: what they leave is a drift, and it would take a slow high-pass half a minute.
     */
    public static int settlingSamples(List<Biquad> sections, double rateHz) {
        double samples = 0;
        for (Biquad section : sections) {
            double radius = Math.sqrt(Math.max(0, section.a2));
            boolean rings = section.a1 * section.a1 < 4 * section.a2;
            if (rings && StrictMath.acos(-section.a1 / (2 * radius)) >= 2 * Math.PI * SLOWEST_RINGING_HZ / rateHz) {
                samples = Math.max(samples, StrictMath.log(FADED) / StrictMath.log(radius));
            }
        }
        return (int) Math.ceil(samples);
    }

    double gainAtDc() {
        return (b0 + b1 + b2) / (1 + a1 + a2);
    }
}
