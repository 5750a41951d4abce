package org.cortiloop.dsp.lanes;

/**
 * Kernels work on tiles: arrays of rows, each row holding one number for each of eight channels.
 *
 * <p>A vector lane only ever holds one channel, and no kernel fuses a multiplication with an addition. So every channel
 * sees the same operations in the same order, and results are the same bits at any vector width and without vectors.
 */
public final class Tile {
    public static final int LANES = 8;

    private Tile() {}

    public static double[] ofRows(int rows) {
        return new double[rows * LANES];
    }

    public static int countFor(int channels) {
        return (channels + LANES - 1) / LANES;
    }
}
