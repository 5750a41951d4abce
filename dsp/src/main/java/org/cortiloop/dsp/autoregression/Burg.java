package org.cortiloop.dsp.autoregression;

import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.dsp.burg.ArModel;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.burg.BandSpectrum;
import org.cortiloop.dsp.burg.BurgFitter;
import org.cortiloop.dsp.burg.Detrend;
import org.cortiloop.dsp.burg.SlidingWindow;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.lanes.Tile;

/**
 * An autoregressive model of one window, A(z) = 1 + a[1] z^-1 + ... + a[p] z^-p, fitted by the code that the loop uses.
 *
 * <p>It never changes, and any thread may use it. With {@code --add-modules jdk.incubator.vector} the fit is faster, and
 * gives the same bits.
 */
public final class Burg {
    private static final int SLICES_PER_BAND = 15;

    private final ArModel model;
    private final int order;

    private Burg(ArModel model, int order) {
        this.model = model;
        this.order = order;
    }

    /**
     * Fits the samples, less their mean and with no taper.
     *
     * @throws IllegalArgumentException unless the order is at least 1 and below the number of samples, and all of those
     *     are finite
     */
    public static Burg fit(double[] samples, int order) {
        BurgFitter fitter = new BurgFitter(samples.length, order, Detrend.MEAN, Instructions.best());
        double[] tile = Tile.ofRows(samples.length);
        for (int i = 0; i < samples.length; i++) {
            if (!Double.isFinite(samples[i])) {
                throw new IllegalArgumentException("Sample " + i + " is " + samples[i]);
            }
            tile[i * Tile.LANES] = samples[i];
        }
        SlidingWindow window = fitter.newWindow(1);
        window.append(tile, samples.length);
        fitter.fit(window, 1);
        return new Burg(fitter.model(), order);
    }

    /** A fresh array of a[0] to a[p], where a[0] is 1. */
    public double[] coefficients() {
        return IntStream.rangeClosed(0, order)
                .mapToDouble(i -> model.coefficient(0, i))
                .toArray();
    }

    /** E, the power that the model cannot predict, in the square of the samples' unit. */
    public double residualPower() {
        return model.residualPower(0);
    }

    /**
     * The mean of 2E / |A(f)|² over the midpoints of 15 equal slices of the band, which is a protocol's feature on the
     * scale {@code power}. White noise of variance v gives 2v; divide by the rate for a density.
     *
     * @throws IllegalArgumentException unless the band lies between 0 and half the rate
     */
    public double bandPower(double lowHz, double highHz, double rateHz) {
        if (!(rateHz > 0 && lowHz >= 0 && lowHz <= highHz && highHz <= rateHz / 2)) {
            throw new IllegalArgumentException(
                    "The band from " + lowHz + " to " + highHz + " Hz does not fit a rate of " + rateHz + " Hz");
        }
        double[] powers = Tile.ofRows(1);
        new BandSpectrum(List.of(new Band(lowHz, highHz)), SLICES_PER_BAND, rateHz, order, Instructions.best())
                .evaluate(model, powers);
        return powers[0];
    }
}
