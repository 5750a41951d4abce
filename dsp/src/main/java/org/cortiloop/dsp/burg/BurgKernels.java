package org.cortiloop.dsp.burg;

import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.lanes.Tile;

/**
 * The inner loops of the fit and the spectrum, on {@link Tile}s. The scalar class is the readable statement of each; the
 * vector class must match it operation for operation. Each is small, since the compiler boxes vectors in large methods.
 */
interface BurgKernels {
    /** Lag products are formed this many lags at a time. */
    int LAGS_AT_ONCE = 4;
    /** The spectrum is evaluated this many frequencies at a time, which then share one division. */
    int POINTS_AT_ONCE = 3;

    static BurgKernels of(Instructions instructions) {
        return instructions == Instructions.VECTOR ? new VectorBurgKernels() : new ScalarBurgKernels();
    }

    /** Copies rows, less the one row {@code offset}. Source and target may be the same rows. */
    void subtract(double[] source, int sourceRow, int rows, double[] offset, double[] target, int targetRow);

    /** Over the given rows, puts the sum of x into one target row and the sum of its squares into the next. */
    void sumAndSquares(double[] x, int firstRow, int rows, double[] target, int targetRow);

    /** Over the given rows t, puts the sums of x[t] x[t - lag] for four successive lags into four target rows. */
    void lagProducts(double[] x, int firstRow, int rows, int firstLag, double[] target, int targetRow);

    /** Adds to the target's rows those of each block of the source, in the order given. */
    void addBlocks(double[] source, int[] blockRows, int blocks, int rows, double[] target);

    /** Takes one more sample at each end of the window out of the lag products, and finds the prediction errors there. */
    void trimEdges(LagBurg fit, double[] coefficients, int order);

    /** Brings the gradient up to this order, and finds the reflection coefficient of the next. */
    void nextReflection(LagBurg fit, double[] coefficients, int order);

    /** The Levinson step: raises the model from one order less to this one. */
    void raiseOrder(ArModel model, double[] reflection, int order);

    /**
     * Applies the reflection of this order to the lattice's errors, and sums for the next order: the cross products
     * into the first row of {@code sums} and the squares into the second.
     */
    void latticeStage(double[] forward, double[] backward, int rows, int order, double[] reflection, double[] sums);

    /** Puts into one target row the weighted sum of 1 / |A|² over the frequencies of some table entries. */
    void inverseGainSum(
            double[] folded, int half, double[] table, int firstEntry, int entries, double[] target, int targetRow);
}
