package org.cortiloop.dsp.signal;

/**
 * Says where steps end: step k after {@code ceil(k * stepMs * rate / 1000)} samples, each worked out on its own.
 *
 * <p>A rate often arrives as the reciprocal of an interval and is then off in its last digit. A count that misses a
 * whole number by no more than that is taken as the whole number, so that 300 Hz is 300 Hz from any source.
 */
public final class StepClock {
    private static final double ROUNDING_ERROR = 1e-14;

    private final double samplesPerStep;

    public StepClock(double stepMs, double rateHz) {
        samplesPerStep = stepMs * rateHz / 1000;
    }

    /** The number of samples after which this step ends; the first step is 1. */
    public long endOf(long step) {
        return roundUp(step * samplesPerStep);
    }

    /** No step holds more samples than this. */
    public int maxSamplesPerStep() {
        return (int) samplesPerStep + 2;
    }

    /** The whole samples that fit into a time. */
    public static long samplesWithin(double seconds, double rateHz) {
        return (long) Math.floor(seconds * rateHz * (1 + ROUNDING_ERROR));
    }

    /** The fewest samples that cover a time. */
    public static long samplesCovering(double seconds, double rateHz) {
        return roundUp(seconds * rateHz);
    }

    private static long roundUp(double samples) {
        return (long) Math.ceil(samples * (1 - ROUNDING_ERROR));
    }
}
