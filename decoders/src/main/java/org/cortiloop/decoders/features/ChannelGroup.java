package org.cortiloop.decoders.features;

import static org.cortiloop.dsp.lanes.Tile.LANES;

import org.cortiloop.dsp.burg.BandSpectrum;
import org.cortiloop.dsp.burg.BurgFitter;
import org.cortiloop.dsp.burg.SlidingWindow;
import org.cortiloop.dsp.filter.Decimator;
import org.cortiloop.dsp.filter.Montage;
import org.cortiloop.dsp.filter.StreamingFilter;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.lanes.Tile;

/** The signal chain of some successive feature channels. Groups share nothing that they write, so each may have a thread. */
final class ChannelGroup {
    static final int MAX_CHANNELS = 128;

    /** Few enough that the frames stay in the cache from the group's first tile to its last. */
    private static final int ROWS_AT_ONCE = 64;

    private final Montage montage;
    private final int firstOutput;
    private final int outputCount;
    private final int bandCount;
    private final Scale scale;
    private final BurgFitter fitter;
    private final BandSpectrum spectrum;
    private final Decimator[] decimators;
    private final StreamingFilter[] filters;
    private final SlidingWindow[] windows;
    private final double[] tile = Tile.ofRows(ROWS_AT_ONCE);
    private final double[] powers;
    private boolean valid;

    ChannelGroup(FeaturePlan plan, Montage montage, int firstOutput) {
        FeatureSettings features = plan.features();
        Instructions instructions = Instructions.best();
        this.montage = montage;
        this.firstOutput = firstOutput;
        outputCount = Math.min(MAX_CHANNELS, montage.outputCount() - firstOutput);
        bandCount = features.bandsHz().size();
        scale = features.scale();
        fitter = new BurgFitter(
                plan.windowSamples(), features.order(), features.detrend(), features.taper(), instructions);
        spectrum = new BandSpectrum(
                features.bands(), features.pointsPerBand(), plan.rateHz(), features.order(), instructions);
        powers = Tile.ofRows(bandCount);
        int tiles = Tile.countFor(outputCount);
        decimators = new Decimator[tiles];
        filters = new StreamingFilter[tiles];
        windows = new SlidingWindow[tiles];
        for (int i = 0; i < tiles; i++) {
            decimators[i] = new Decimator(plan.decimation(), instructions);
            filters[i] = new StreamingFilter(plan.filters(), instructions);
            windows[i] = fitter.newWindow(plan.stepsPerWindow());
        }
    }

    void append(float[] frames, int offset, int frameCount, double[] reference) {
        for (int first = 0; first < frameCount; first += ROWS_AT_ONCE) {
            for (int i = 0; i < windows.length; i++) {
                int rows = Math.min(ROWS_AT_ONCE, frameCount - first);
                montage.fillTile(frames, offset, reference, first, rows, firstOutput + i * LANES, tile);
                rows = decimators[i].apply(tile, rows);
                filters[i].apply(tile, rows);
                windows[i].append(tile, rows);
            }
        }
    }

    void restart() {
        for (int i = 0; i < windows.length; i++) {
            decimators[i].restart();
            filters[i].restart();
            windows[i].restart();
        }
    }

    void restartFromZero() {
        for (SlidingWindow window : windows) {
            window.restartFromZero();
        }
    }

    /** Writes this group's share of the features, if {@link #isValid()} afterwards. */
    void endStep(double[] features) {
        valid = true;
        for (int i = 0; i < windows.length; i++) {
            int lanes = Math.min(LANES, outputCount - i * LANES);
            valid &= fitter.fit(windows[i], lanes) && scaleInto(features, (firstOutput + i * LANES) * bandCount, lanes);
        }
    }

    void prepare(int nextRows) {
        for (SlidingWindow window : windows) {
            fitter.prepare(window, nextRows);
        }
    }

    boolean isValid() {
        return valid;
    }

    long refits() {
        return fitter.refits();
    }

    private boolean scaleInto(double[] features, int firstFeature, int lanes) {
        spectrum.evaluate(fitter.model(), powers);
        boolean usable = true;
        for (int lane = 0; lane < lanes; lane++) {
            for (int band = 0; band < bandCount; band++) {
                double power = powers[band * LANES + lane];
                usable &= power > 0 && power < Double.POSITIVE_INFINITY;
                features[firstFeature + lane * bandCount + band] = scale.apply(power);
            }
        }
        return usable;
    }
}
