package org.cortiloop.dsp.burg;

import static org.cortiloop.dsp.lanes.Tile.LANES;

import java.util.Arrays;
import org.cortiloop.dsp.lanes.Tile;

/** Burg's fit in its classic form, with directly summed denominators: slower, but accurate on any signal. */
final class LatticeBurg {
    /** The caller puts the window here; the fit uses it up. */
    final double[] window;

    private final double[] backward;
    private final double[] weights;
    private final double[] sums = Tile.ofRows(2);
    private final double[] reflection = Tile.ofRows(1);
    private final double[] mean = Tile.ofRows(1);
    private final BurgKernels kernels;
    private final int samples;

    LatticeBurg(BurgKernels kernels, int samples, Taper taper) {
        weights = taper == Taper.RECTANGULAR ? new double[0] : taper.weights(samples);
        this.kernels = kernels;
        this.samples = samples;
        window = Tile.ofRows(samples);
        backward = Tile.ofRows(samples);
    }

    void fit(Detrend detrend, ArModel model) {
        if (detrend != Detrend.NONE) {
            removeMean();
        }
        if (detrend.removesSlope()) {
            removeSlope(detrend == Detrend.LINE_2023);
        }
        for (int i = 0; i < weights.length * LANES; i++) {
            window[i] *= weights[i / LANES];
        }
        kernels.sumAndSquares(window, 0, samples, sums, 0);
        model.reset(sums, 1, samples);
        System.arraycopy(window, 0, backward, 0, window.length);
        Arrays.fill(reflection, 0);
        for (int reached = 0; reached < model.order; reached++) {
            kernels.latticeStage(window, backward, samples, reached, reflection, sums);
            for (int lane = 0; lane < LANES; lane++) {
                double squares = sums[LANES + lane];
                reflection[lane] = squares > 0 ? -2 * sums[lane] / squares : 0;
            }
            kernels.raiseOrder(model, reflection, reached + 1);
        }
    }

    private void removeMean() {
        kernels.sumAndSquares(window, 0, samples, sums, 0);
        for (int lane = 0; lane < LANES; lane++) {
            mean[lane] = sums[lane] / samples;
        }
        kernels.subtract(window, 0, samples, mean, window, 0);
    }

    private void removeSlope(boolean missLastSample) {
        double middle = (samples - 1) / 2.0;
        double timeSquares = samples * ((double) samples * samples - 1) / 12;
        for (int lane = 0; lane < LANES; lane++) {
            double moment = missLastSample ? -(samples - 1) * (window[(samples - 1) * LANES + lane] + mean[lane]) : 0;
            for (int t = 0; t < samples; t++) {
                moment += (t - middle) * window[t * LANES + lane];
            }
            for (int t = 0; t < samples; t++) {
                window[t * LANES + lane] -= (t - middle) * (moment / timeSquares);
            }
        }
    }
}
