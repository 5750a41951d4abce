package org.cortiloop.dsp.burg;

import static org.cortiloop.dsp.burg.BurgKernels.POINTS_AT_ONCE;
import static org.cortiloop.dsp.lanes.Tile.LANES;

import java.util.List;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.lanes.Tile;

/**
 * The mean of 2E / |A(f)|² over the midpoints of equal slices of each band. White noise of variance v gives 2v.
 *
 * <p>Folded about its middle coefficient, A needs half the multiplications: sums of mirrored coefficients meet the
 * cosines, and differences the sines.
 */
public final class BandSpectrum {
    private final BurgKernels kernels;
    private final int half;
    private final int bandCount;
    private final int entriesPerBand;
    /** Per entry of three frequencies: three weights, then for k = 1..half three cosines and three sines. */
    private final double[] table;

    private final double[] folded;

    public BandSpectrum(List<Band> bands, int pointsPerBand, double rateHz, int order, Instructions instructions) {
        kernels = BurgKernels.of(instructions);
        half = (order + 1) / 2;
        bandCount = bands.size();
        entriesPerBand = (pointsPerBand + POINTS_AT_ONCE - 1) / POINTS_AT_ONCE;
        table = new double[bandCount * entriesPerBand * entryLength(half)];
        folded = Tile.ofRows(2 * half + 1);
        for (int b = 0; b < bandCount; b++) {
            Band band = bands.get(b);
            for (int point = 0; point < entriesPerBand * POINTS_AT_ONCE; point++) {
                double share = (Math.min(point, pointsPerBand - 1) + 0.5) / pointsPerBand;
                double radians = 2 * Math.PI * (band.lowHz() + share * (band.highHz() - band.lowHz())) / rateHz;
                int at = (b * entriesPerBand + point / POINTS_AT_ONCE) * entryLength(half) + point % POINTS_AT_ONCE;
                table[at] = point < pointsPerBand ? 2.0 / pointsPerBand : 0;
                for (int k = 1; k <= half; k++) {
                    table[at + (2 * k - 1) * POINTS_AT_ONCE] = StrictMath.cos(k * radians);
                    table[at + 2 * k * POINTS_AT_ONCE] = StrictMath.sin(k * radians);
                }
            }
        }
    }

    static int entryLength(int half) {
        return (2 * half + 1) * POINTS_AT_ONCE;
    }

    /** Writes one row of the tile {@code powers} for each band. */
    public void evaluate(ArModel model, double[] powers) {
        fold(model.coefficients);
        for (int band = 0; band < bandCount; band++) {
            kernels.inverseGainSum(folded, half, table, band * entriesPerBand, entriesPerBand, powers, band);
        }
        for (int lane = 0; lane < LANES; lane++) {
            double residual = model.residualPower[lane];
            for (int i = lane; i < bandCount * LANES; i += LANES) {
                powers[i] = residual == 0 ? 0 : powers[i] * residual;
            }
        }
    }

    private void fold(double[] coefficients) {
        System.arraycopy(coefficients, half * LANES, folded, 0, LANES);
        for (int k = 1; k <= half; k++) {
            for (int lane = 0; lane < LANES; lane++) {
                double low = coefficients[(half - k) * LANES + lane];
                double high = coefficients[(half + k) * LANES + lane];
                folded[(2 * k - 1) * LANES + lane] = low + high;
                folded[2 * k * LANES + lane] = low - high;
            }
        }
    }
}
