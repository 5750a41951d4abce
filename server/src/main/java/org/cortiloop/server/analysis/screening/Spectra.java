package org.cortiloop.server.analysis.screening;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cortiloop.dsp.filter.Montage;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.lanes.Tile;
import org.cortiloop.dsp.spectrum.Bins;
import org.cortiloop.dsp.spectrum.BurgSpectrum;
import org.cortiloop.dsp.spectrum.EpochSpectrum;
import org.cortiloop.dsp.spectrum.Welch;
import org.cortiloop.dsp.statistics.Vectors;

/** Turns the raw frames of an epoch into log power, by referenced channel and frequency, on all cores. */
final class Spectra {
    private static final double MAX_HZ = 200;
    private static final int BURG_ORDER = 16;

    private final Montage montage;
    private final int samples;
    private final Bins bins;
    private final EpochSpectrum[] estimators;

    Spectra(Montage montage, Epochs epochs, double rateHz, ScreeningOptions options) {
        this.montage = montage;
        samples = epochs.samples();
        double binHz =
                Objects.requireNonNullElse(options.binHz, epochs.ofScreeningSession() ? 1 : 1000 / options.windowMs);
        bins = Bins.of(rateHz, options.windowMs / 1000, binHz, MAX_HZ);
        if (bins.windowSamples() > samples) {
            throw new InputException("A trial leaves " + Words.number(epochs.lengthS())
                    + " s to analyse, less than one window of " + Words.number(options.windowMs)
                    + " ms; check the markers, or set --length or --window-ms.");
        }
        if (bins.windowSamples() <= BURG_ORDER || bins.count() == 0) {
            throw new InputException("A window holds only " + bins.windowSamples() + " samples; raise --window-ms.");
        }
        estimators = new EpochSpectrum[Tile.countFor(montage.outputCount())];
        Arrays.setAll(
                estimators,
                tile -> options.method == ScreeningOptions.Method.BURG
                        ? new BurgSpectrum(bins, BURG_ORDER)
                        : new Welch(bins));
    }

    Bins bins() {
        return bins;
    }

    /** To two decimals, which is how a rate such as 12207.03 Hz still gives round frequencies. */
    double[] hz() {
        return Vectors.of(bins.count(), bin -> Math.rint(100 * bins.hz(bin)) / 100);
    }

    double[][] logPower(float[] frames) {
        double[] reference = new double[samples];
        montage.findCommon(frames, 0, samples, reference);
        double[][] logPower = new double[montage.outputCount()][];
        IntStream.range(0, estimators.length).parallel().forEach(index -> {
            int first = index * Tile.LANES;
            double[] tile = Tile.ofRows(samples);
            montage.fillTile(frames, 0, reference, 0, samples, first, tile);
            double[][] power = estimators[index].of(tile, samples, Math.min(Tile.LANES, logPower.length - first));
            for (int lane = 0; lane < power.length; lane++) {
                logPower[first + lane] =
                        Arrays.stream(power[lane]).map(StrictMath::log10).toArray();
            }
        });
        return logPower;
    }
}
