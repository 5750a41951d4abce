package org.cortiloop.decoders.eegnet;

import org.cortiloop.dsp.lanes.Instructions;

/**
 * The network's inner loops, on arrays of rows with one number for each of the 16 maps.
 *
 * <p>A vector lane only ever holds one map, and no multiplication is fused with an addition, so every vector width gives
 * the bits of the scalar class, which is the readable statement of each kernel.
 */
interface Kernels {
    /** Below this, the exponential linear unit is -1 to float precision. */
    float ELU_FLOOR = -17;

    /** exp(x) - 1 is a short series at x / 2^5, whose argument is then doubled five times. */
    int DOUBLINGS = 5;

    float SHRINK = 1f / (1 << DOUBLINGS);

    static Kernels of(Instructions instructions) {
        return instructions == Instructions.VECTOR ? new VectorKernels() : new ScalarKernels();
    }

    /**
     * A matrix product: adds to row i of {@code out} the sum over j of the number {@code a[aAt + i * aPerRow + j *
     * aPerTerm]} times the 16 numbers from {@code b[bAt + j * bPerTerm]} on.
     */
    void mix(
            float[] a,
            int aAt,
            int aPerRow,
            int aPerTerm,
            float[] b,
            int bAt,
            int bPerTerm,
            int terms,
            float[] out,
            int outRow,
            int rows);

    /** Adds to row i of {@code out} the sum over j of row {@code tapRow + j} of the taps times row i + j of x. */
    void correlate(float[] taps, int tapRow, int terms, float[] x, float[] out, int outRow, int rows);

    /** Puts the sum of x's rows into the first row of {@code out}, and that of x times y into the second. */
    void sums(float[] x, float[] y, int rows, float[] out);

    /** The exponential linear unit of {@code x * line[0] + line[1]}, where the indices are rows. */
    void activate(float[] x, float[] line, int rows, float[] out);

    /** Sums each run of {@code width} rows into one, and multiplies that by its row of the mask. */
    void pool(float[] x, int width, float[] mask, float[] out, int outRow, int rows);

    /** Takes a gradient back through {@link #pool} and the unit, whose output was {@code active}. */
    void unpool(float[] gradient, int width, float[] mask, float[] active, float[] out, int rows);

    /** {@code x * plane[0] + y * plane[1] + plane[2]}, where the indices are rows. */
    void combine(float[] x, float[] y, float[] plane, float[] out, int outRow, int rows);
}
