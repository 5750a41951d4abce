package org.cortiloop.benchmarks.workload;

import static org.cortiloop.dsp.lanes.Tile.LANES;

import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.burg.BandSpectrum;
import org.cortiloop.dsp.burg.BurgFitter;
import org.cortiloop.dsp.burg.Detrend;
import org.cortiloop.dsp.burg.SlidingWindow;
import org.cortiloop.dsp.filter.Butterworth;
import org.cortiloop.dsp.filter.StreamingFilter;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.lanes.Tile;

/** The Burg stage of the bedside case: 96 channels at 1 kHz, order 16, 500 samples, of which each step brings 40. */
public final class BurgWorkload {
    public static final int CHANNELS = 96;

    private static final int RATE_HZ = 1000, WINDOW = 500, STEP = 40, ORDER = 16, BINS = 100, POINTS = 15;
    private static final int TILES = CHANNELS / LANES;
    /** Few enough to stay in the cache, as a block that has just been decoded does. */
    private static final int STEPS = 16;

    private final BurgFitter fitter;
    private final BandSpectrum spectrum;
    private final SlidingWindow[] windows = new SlidingWindow[TILES];
    private final double[][][] tilesByStep = new double[STEPS][TILES][STEP * LANES];
    private final double[][] wholeWindows = new double[CHANNELS][WINDOW];
    private final double[] powers = Tile.ofRows(BINS);
    private final TextbookBurg textbook = new TextbookBurg(WINDOW, ORDER);
    private int step;

    /** With {@code lowPassed}, the signal is so predictable that every fit needs the lattice as well: the worst case. */
    public BurgWorkload(boolean lowPassed, Instructions instructions) {
        fitter = new BurgFitter(WINDOW, ORDER, Detrend.MEAN, instructions);
        List<Band> bins = IntStream.range(0, BINS)
                .mapToObj(bin -> new Band(2 * bin, 2 * bin + 2))
                .toList();
        spectrum = new BandSpectrum(bins, POINTS, RATE_HZ, ORDER, instructions);
        float[] frames = new float[STEPS * STEP * CHANNELS];
        new SignalCircle(PatientSettings.of(CHANNELS, 1, 1).layout()).next(frames, STEPS * STEP);
        for (int tile = 0; tile < TILES; tile++) {
            windows[tile] = fitter.newWindow(WINDOW / STEP + 1);
            StreamingFilter filter = new StreamingFilter(
                    lowPassed ? Butterworth.lowPass(8, 40, RATE_HZ) : List.of(), Instructions.SCALAR);
            // Twice round, so that the filter's output joins up with itself.
            for (int lap = 0; lap < 2 * STEPS; lap++) {
                double[] rows = tilesByStep[lap % STEPS][tile];
                for (int i = 0; i < rows.length; i++) {
                    rows[i] = frames[(lap % STEPS * STEP + i / LANES) * CHANNELS + tile * LANES + i % LANES];
                }
                filter.apply(rows, STEP);
            }
        }
        for (int channel = 0; channel < CHANNELS; channel++) {
            for (int t = 0; t < WINDOW; t++) {
                wholeWindows[channel][t] = tilesByStep[t / STEP][channel / LANES][t % STEP * LANES + channel % LANES];
            }
        }
    }

    /** Each of these does one step of all channels, and returns a number that depends on all its work. */
    public double fit() {
        return step(false);
    }

    public double fitAndSpectrum() {
        return step(true);
    }

    public double textbookFit() {
        double sum = 0;
        for (double[] window : wholeWindows) {
            sum += textbook.fit(window);
        }
        return sum;
    }

    public long refits() {
        return fitter.refits();
    }

    /** The windows that the textbook fit is timed on, by channel. */
    public double[][] windows() {
        return wholeWindows;
    }

    private double step(boolean withSpectrum) {
        double sum = 0;
        for (int tile = 0; tile < TILES; tile++) {
            windows[tile].append(tilesByStep[step][tile], STEP);
            fitter.fit(windows[tile], LANES);
            if (withSpectrum) {
                spectrum.evaluate(fitter.model(), powers);
            }
            sum += fitter.model().residualPower(0) + powers[0];
        }
        step = (step + 1) % STEPS;
        return sum;
    }
}
