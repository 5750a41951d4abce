package org.cortiloop.dsp.spectrum;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cortiloop.dsp.lanes.Tile;
import org.jtransforms.fft.DoubleFFT_1D;

/** Welch's method with periodic Hann windows. */
public final class Welch implements EpochSpectrum {
    private final Bins bins;
    private final DoubleFFT_1D fft;
    private final double[] taper;
    private final double[] buffer;
    private final double densityScale;

    public Welch(Bins bins) {
        this.bins = bins;
        fft = new DoubleFFT_1D(bins.fftLength());
        buffer = new double[bins.fftLength()];
        taper = IntStream.range(0, bins.windowSamples())
                .mapToDouble(t -> 0.5 - 0.5 * StrictMath.cos(2 * Math.PI * t / bins.windowSamples()))
                .toArray();
        densityScale = 2
                / (bins.rateHz()
                        * Arrays.stream(taper).map(weight -> weight * weight).sum());
    }

    @Override
    public double[][] of(double[] tile, int rows, int lanes) {
        double[][] power = new double[lanes][bins.count()];
        int windows = bins.windowsIn(rows);
        for (int lane = 0; lane < lanes; lane++) {
            for (int window = 0; window < windows; window++) {
                transform(tile, window * bins.hopSamples() * Tile.LANES + lane);
                for (int bin = 0; bin < bins.count(); bin++) {
                    int at = 2 * (bin + 1);
                    // An odd length keeps its last imaginary part in the second place.
                    double imaginary = buffer[at + 1 < buffer.length ? at + 1 : 1];
                    power[lane][bin] += (buffer[at] * buffer[at] + imaginary * imaginary) * densityScale / windows;
                }
            }
        }
        return power;
    }

    private void transform(double[] tile, int first) {
        double sum = 0;
        for (int t = 0; t < taper.length; t++) {
            buffer[t] = tile[first + t * Tile.LANES];
            sum += buffer[t];
        }
        double mean = sum / taper.length;
        for (int t = 0; t < taper.length; t++) {
            buffer[t] = (buffer[t] - mean) * taper[t];
        }
        Arrays.fill(buffer, taper.length, buffer.length, 0);
        fft.realForward(buffer);
    }
}
