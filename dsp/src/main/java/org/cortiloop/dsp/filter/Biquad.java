package org.cortiloop.dsp.filter;

/** One second-order section: (b0 + b1 z^-1 + b2 z^-2) / (1 + a1 z^-1 + a2 z^-2). */
public record Biquad(double b0, double b1, double b2, double a1, double a2) {
    /** A notch whose stop band is {@code hz / quality} wide at -3 dB. */
    public static Biquad notch(double hz, double quality, double rateHz) {
        double radians = 2 * Math.PI * hz / rateHz;
        double gain = 1 / (1 + StrictMath.tan(radians / quality / 2));
        double middle = -2 * gain * StrictMath.cos(radians);
        return new Biquad(gain, middle, gain, middle, 2 * gain - 1);
    }

    double gainAtDc() {
        return (b0 + b1 + b2) / (1 + a1 + a2);
    }
}
