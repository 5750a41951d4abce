package org.cortiloop.server.engine.trials;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.lanes.Tile;
import org.cortiloop.dsp.spectrum.Bins;
import org.cortiloop.dsp.spectrum.Welch;
import org.cortiloop.dsp.statistics.Descriptive;

/** The mean log spectrum of some channels, from short pieces all over a recording. It takes no longer for a long one. */
public final class SurveyedSpectrum {
    private static final int PIECES = 32;
    private static final double PIECE_S = 0.5, HIGHEST_HZ = 400;

    private final Bins bins;
    private final double[] sums;
    private int count;

    public SurveyedSpectrum(Recording recording, int[] channels) throws IOException {
        bins = Bins.of(recording.layout().rateHz(), PIECE_S, 1 / PIECE_S, HIGHEST_HZ);
        sums = new double[bins.count()];
        int rows = bins.windowSamples();
        if (bins.count() < 1 || rows > recording.sampleCount()) {
            return;
        }
        int width = recording.layout().count();
        Welch welch = new Welch(bins);
        float[] frames = new float[rows * width];
        double[] tile = new double[rows * Tile.LANES];
        for (int piece = 0; piece < PIECES; piece++) {
            recording.read((recording.sampleCount() - rows) * piece / PIECES, rows, frames);
            for (int channel : channels) {
                for (int row = 0; row < rows; row++) {
                    tile[row * Tile.LANES] = frames[row * width + channel];
                }
                add(welch.of(tile, rows, 1)[0]);
            }
        }
    }

    public Bins bins() {
        return bins;
    }

    /** In log10 of µV²/Hz; NaN if no piece had a signal. */
    public double logPower(int bin) {
        return sums[bin] / count;
    }

    /** NaN if the rate does not hold the band. */
    double medianLogPower(Band band) {
        if (2 * band.highHz() >= bins.rateHz()) {
            return Double.NaN;
        }
        return Descriptive.median(IntStream.range(0, bins.count())
                .filter(bin -> bins.hz(bin) >= band.lowHz() && bins.hz(bin) <= band.highHz())
                .mapToDouble(this::logPower)
                .toArray());
    }

    private void add(double[] power) {
        if (Arrays.stream(power).allMatch(value -> value > 0 && Double.isFinite(value))) {
            Arrays.setAll(sums, bin -> sums[bin] + StrictMath.log10(power[bin]));
            count++;
        }
    }
}
