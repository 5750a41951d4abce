package org.cortiloop.dsp.burg;

import static org.cortiloop.dsp.lanes.Tile.LANES;

import java.util.Arrays;
import org.cortiloop.dsp.lanes.Tile;

/**
 * Burg's fit from a window's lag products and its first and last few samples, in O(order²) whatever the window's
 * length. After K. Vos, "A Fast Implementation of Burg's Method" (2013).
 */
final class LagBurg {
    /** Row j is the window's sample j, centred. */
    final double[] head;
    /** Row j is the window's sample j from the end, centred. */
    final double[] tail;

    final double[] doubledLags;
    final double[] edgeErrors = Tile.ofRows(2);
    final double[] reflection = Tile.ofRows(1);
    double[] gradient;
    double[] nextGradient;

    private final double[] edgeSums = Tile.ofRows(1);
    private final BurgKernels kernels;
    private final int order;
    private final int samples;

    LagBurg(BurgKernels kernels, int order, int samples) {
        this.kernels = kernels;
        this.order = order;
        this.samples = samples;
        head = Tile.ofRows(order);
        tail = Tile.ofRows(order);
        doubledLags = Tile.ofRows(order + 1);
        gradient = Tile.ofRows(order + 1);
        nextGradient = Tile.ofRows(order + 1);
    }

    /**
     * Fits, once the head and tail are filled in.
     *
     * @param sums as {@link SlidingWindow} lays them out, with the mean still in them
     */
    void fit(double[] sums, double[] mean, ArModel model) {
        centreLags(sums, mean);
        model.reset(doubledLags, 0, 2 * samples);
        for (int lane = 0; lane < LANES; lane++) {
            gradient[lane] = doubledLags[lane];
            reflection[lane] = 0;
        }
        for (int reached = 0; reached < order; reached++) {
            kernels.trimEdges(this, model.coefficients, reached);
            kernels.nextReflection(this, model.coefficients, reached);
            kernels.raiseOrder(model, reflection, reached + 1);
            double[] spare = gradient;
            gradient = nextGradient;
            nextGradient = spare;
        }
    }

    /** Expands the sum of (x[t] - mean)(x[t - lag] - mean), whose linear terms miss the samples at the edges. */
    private void centreLags(double[] sums, double[] mean) {
        Arrays.fill(edgeSums, 0);
        for (int lag = 0; lag <= order; lag++) {
            double terms = samples - lag;
            for (int lane = 0; lane < LANES; lane++) {
                int at = lag * LANES + lane;
                if (lag > 0) {
                    edgeSums[lane] += head[at - LANES] + tail[at - LANES];
                }
                double raw = sums[SlidingWindow.SQUARES_ROW * LANES + at];
                doubledLags[at] = 2 * (raw + mean[lane] * (edgeSums[lane] - terms * mean[lane]));
            }
        }
    }
}
