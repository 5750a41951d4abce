package org.cortiloop.drivers.simulated;

/** Turns white noise of variance 1 into a rhythm of variance 1, or into silence if the rate is too low to carry it. */
final class Resonator {
    private final double feedback1;
    private final double feedback2;
    private final double gain;
    private double last;
    private double beforeLast;

    Resonator(double centreHz, double widthHz, double rateHz) {
        double radius = StrictMath.exp(-Math.PI * widthHz / rateHz);
        feedback1 = 2 * radius * StrictMath.cos(2 * Math.PI * centreHz / rateHz);
        feedback2 = -radius * radius;
        double inverseVariance =
                (1 + feedback2) * ((1 - feedback2) * (1 - feedback2) - feedback1 * feedback1) / (1 - feedback2);
        // The zeros at 0 Hz and Nyquist keep the rhythm out of the bands below it.
        double lagTwoCorrelation = feedback1 * feedback1 / (1 - feedback2) + feedback2;
        gain = centreHz < rateHz / 2 ? Math.sqrt(inverseVariance / (2 * (1 - lagTwoCorrelation))) : 0;
    }

    double next(double noise) {
        double now = feedback1 * last + feedback2 * beforeLast + noise;
        double output = gain * (now - beforeLast);
        beforeLast = last;
        last = now;
        return output;
    }
}
