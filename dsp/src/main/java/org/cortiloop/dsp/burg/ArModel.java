package org.cortiloop.dsp.burg;

import static org.cortiloop.dsp.lanes.Tile.LANES;

import java.util.Arrays;
import org.cortiloop.dsp.lanes.Tile;

/** The autoregressive models of one tile of channels: A(z) = 1 + a[1] z^-1 + ... and the residual power E. */
public final class ArModel {
    final int order;
    /** Row i holds a[i]. A zero row follows, which lets an odd order pass for the next even one. */
    final double[] coefficients;

    final double[] residualPower = Tile.ofRows(1);

    ArModel(int order) {
        this.order = order;
        this.coefficients = Tile.ofRows(order + 2);
    }

    public double coefficient(int lane, int index) {
        return coefficients[index * LANES + lane];
    }

    /** In the square of the signal's unit. */
    public double residualPower(int lane) {
        return residualPower[lane];
    }

    /** Starts again from order 0, given each lane's sum of squares. */
    void reset(double[] squares, int squaresRow, int samples) {
        Arrays.fill(coefficients, 0);
        for (int lane = 0; lane < LANES; lane++) {
            coefficients[lane] = 1;
            residualPower[lane] = squares[squaresRow * LANES + lane] / samples;
        }
    }

    void copyLane(ArModel from, int lane) {
        for (int i = lane; i < coefficients.length; i += LANES) {
            coefficients[i] = from.coefficients[i];
        }
        residualPower[lane] = from.residualPower[lane];
    }
}
