package org.cortiloop.dsp.burg;

import static org.cortiloop.dsp.lanes.Tile.LANES;

import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.dsp.lanes.Tile;

/** Feeds one channel to a fitter. */
final class Windows {
    private Windows() {}

    static void append(SlidingWindow window, double[] signal, int from, int to, int lane) {
        double[] tile = Tile.ofRows(to - from);
        for (int t = from; t < to; t++) {
            tile[(t - from) * LANES + lane] = signal[t];
        }
        window.append(tile, to - from);
    }

    static double[] powers(BandSpectrum spectrum, int bands, ArModel model, int lane) {
        double[] tile = Tile.ofRows(bands);
        spectrum.evaluate(model, tile);
        return IntStream.range(0, bands)
                .mapToDouble(band -> tile[band * LANES + lane])
                .toArray();
    }

    static List<Band> bins(double firstCentreHz, double widthHz, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> new Band(firstCentreHz + (i - 0.5) * widthHz, firstCentreHz + (i + 0.5) * widthHz))
                .toList();
    }
}
