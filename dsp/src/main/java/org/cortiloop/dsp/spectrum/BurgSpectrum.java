package org.cortiloop.dsp.spectrum;

import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.burg.BandSpectrum;
import org.cortiloop.dsp.burg.BurgFitter;
import org.cortiloop.dsp.burg.Detrend;
import org.cortiloop.dsp.burg.SlidingWindow;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.lanes.Tile;

/** The loop's own autoregressive spectrum, averaged over each bin's width. */
public final class BurgSpectrum implements EpochSpectrum {
    private static final int POINTS_PER_BIN = 6;

    private final Bins bins;
    private final BurgFitter fitter;
    private final SlidingWindow window;
    private final BandSpectrum spectrum;
    private final double[] samples;
    private final double[] powers;

    public BurgSpectrum(Bins bins, int order) {
        this.bins = bins;
        fitter = new BurgFitter(bins.windowSamples(), order, Detrend.MEAN, Instructions.best());
        window = fitter.newWindow(1);
        List<Band> bands = IntStream.range(0, bins.count())
                .mapToObj(bin -> new Band(bins.hz(bin) - bins.spacingHz() / 2, bins.hz(bin) + bins.spacingHz() / 2))
                .toList();
        spectrum = new BandSpectrum(bands, POINTS_PER_BIN, bins.rateHz(), order, Instructions.best());
        samples = Tile.ofRows(bins.windowSamples());
        powers = Tile.ofRows(bins.count());
    }

    @Override
    public double[][] of(double[] tile, int rows, int lanes) {
        double[][] power = new double[lanes][bins.count()];
        int windows = bins.windowsIn(rows);
        for (int i = 0; i < windows; i++) {
            System.arraycopy(tile, i * bins.hopSamples() * Tile.LANES, samples, 0, samples.length);
            window.restart();
            window.append(samples, bins.windowSamples());
            fitter.fit(window, lanes);
            spectrum.evaluate(fitter.model(), powers);
            for (int lane = 0; lane < lanes; lane++) {
                for (int bin = 0; bin < bins.count(); bin++) {
                    power[lane][bin] += powers[bin * Tile.LANES + lane] / (bins.rateHz() * windows);
                }
            }
        }
        return power;
    }
}
