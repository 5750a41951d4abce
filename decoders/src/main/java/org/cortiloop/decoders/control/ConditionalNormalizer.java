package org.cortiloop.decoders.control;

/**
 * Centres and scales one control signal by its recent values under each of several conditions, such as one for each
 * target. Every condition that has any counts equally. This is BCI2000's normaliser.
 */
public final class ConditionalNormalizer {
    private static final double LEAST_VARIANCE = 1e-10;

    /** What an update changes. */
    public enum Adapt {
        NONE,
        OFFSET,
        OFFSET_AND_GAIN
    }

    private final Adapt adapt;
    private final boolean strayZero;
    private final double[][] buffers;
    private final long[] learnt;
    private double offset;
    private double gain;

    /**
     * Keeps the latest {@code length} values under each condition.
     *
     * @param offset NaN if there is none yet; the first update then waits for values under all conditions
     * @param strayZero as in BCI2000, a zero stands in for the newest value of a buffer that is not yet full
     */
    public ConditionalNormalizer(
            double offset, double gain, Adapt adapt, int conditions, int length, boolean strayZero) {
        this.offset = offset;
        this.gain = gain;
        this.adapt = adapt;
        this.strayZero = strayZero;
        buffers = new double[conditions][length];
        learnt = new long[conditions];
    }

    public void learn(int condition, double input) {
        double[] buffer = buffers[condition];
        buffer[(int) (learnt[condition]++ % buffer.length)] = input;
    }

    /** Takes up what has been learnt. */
    public void update() {
        double means = 0;
        double meanSquares = 0;
        int used = 0;
        for (int condition = 0; condition < buffers.length; condition++) {
            double[] buffer = buffers[condition];
            int count = (int) Math.min(learnt[condition], buffer.length);
            int summed = strayZero && count < buffer.length ? count - 1 : count;
            double sum = 0;
            double squares = 0;
            for (int i = 0; i < summed; i++) {
                sum += buffer[i];
                squares += buffer[i] * buffer[i];
            }
            if (count > 0) {
                means += sum / count;
                meanSquares += squares / count;
                used++;
            }
        }
        if (adapt == Adapt.NONE || used == 0 || (!isCalibrated() && used < buffers.length)) {
            return;
        }
        double mean = means / used;
        double variance = meanSquares / used - mean * mean;
        // BCI2000 holds its offsets in single precision.
        offset = (float) mean;
        if (adapt == Adapt.OFFSET_AND_GAIN && variance > LEAST_VARIANCE) {
            gain = 1 / Math.sqrt(variance);
        }
    }

    public boolean isCalibrated() {
        return !Double.isNaN(offset);
    }

    /** 0 until it is calibrated. */
    public double value(double input) {
        return isCalibrated() ? (input - offset) * gain : 0;
    }
}
