package org.cortiloop.decoders.trajectory;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.dsp.filter.Butterworth;
import org.cortiloop.dsp.filter.Montage;
import org.cortiloop.dsp.filter.StreamingFilter;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.lanes.Tile;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.statistics.Indices;

/** Turns frames into a {@link Binning}'s features, the same however they are cut, and allocating nothing. */
public final class BinnedFeatures {
    private static final int EDGE_ORDER = 4;
    private static final double NOTCH_QUALITY = 30;
    private static final int ROWS = 128;
    /** Filters that start afresh ring for about this long. */
    private static final double SETTLE_S = 0.3;

    /** One given feature may well stand still. If this many all do for this long, their source has stopped. */
    private static final int FEWEST_FROZEN = 8;

    private static final double FROZEN_S = 1;

    /** The mean of equal samples differs by rounding with their number. */
    private static final double ROUNDING = 1e-12;

    private final QualityWatch quality;
    private final Montage montage;
    /** For each output of the montage, its place among the model's channels. */
    private final int[] places;

    private final int channelCount;
    private final boolean given;
    private final double framesPerBin;
    private final int settleBins;
    private final int frozenBins;
    private final StreamingFilter[] notches;
    /** By tile and band, as are the sums. */
    private final StreamingFilter[][] filters;

    private final double[][][] sums;
    private final double[] values;
    private final double[] reference = new double[ROWS];
    private final double[] tile = Tile.ofRows(ROWS);
    private final double[] banded = Tile.ofRows(ROWS);
    private final int ringingFrames;
    private long framesSinceRestart;
    private int frames;
    private int unsettledBins;
    private int stillBins;
    private boolean spoilt;

    /**
     * Throws {@link InputException} if the signal does not fit.
     *
     * @param bad channels of the layout that are neither watched nor used; their features are NaN
     */
    public BinnedFeatures(Binning binning, ChannelLayout layout, QualityWatch.Limits limits, BitSet bad) {
        int[] bound = binning.bind(layout);
        places = Indices.where(bound.length, c -> !bad.get(bound[c]));
        if (places.length < (binning.averageReference() ? 2 : 1)) {
            throw new InputException("The bad channels leave the model without inputs; check signal.badChannels.");
        }
        int[] outputs = Arrays.stream(places).map(c -> bound[c]).toArray();
        montage = new Montage(
                layout.count(), outputs, binning.averageReference() ? outputs : new int[0], new int[outputs.length][0]);
        channelCount = bound.length;
        given = binning.bandsHz().isEmpty();
        framesPerBin = binning.binMs() * binning.rateHz() / 1000;
        settleBins = settleBins(binning);
        unsettledBins = settleBins;
        frozenBins = given && places.length >= FEWEST_FROZEN
                ? binning.binsCovering(Math.max(FROZEN_S, limits.flatMs() / 1000))
                : Integer.MAX_VALUE;
        BitSet ignored = montage.essentialChannels();
        ignored.flip(0, layout.count());
        quality = new QualityWatch(
                layout, limitsFor(binning, limits), montage.essentialChannels(), new BitSet(), ignored);

        int tiles = Tile.countFor(outputs.length);
        List<Biquad> notchSections = binning.notchHz().stream()
                .map(hz -> Biquad.notch(hz, NOTCH_QUALITY, binning.rateHz()))
                .toList();
        ringingFrames = Biquad.settlingSamples(notchSections, binning.rateHz());
        notches = new StreamingFilter[tiles];
        Arrays.setAll(notches, t -> new StreamingFilter(notchSections, Instructions.best()));
        filters = new StreamingFilter[tiles][];
        Arrays.setAll(
                filters,
                t -> binning.bandsHz().stream()
                        .map(band -> bandPass(band, binning.rateHz()))
                        .toArray(StreamingFilter[]::new));
        sums = new double[tiles][Math.max(1, binning.bandsHz().size())][Tile.LANES];
        values = new double[binning.featureCount()];
        Arrays.fill(values, Double.NaN);
    }

    /** So many bins are invalid after a spoilt one. */
    public static int settleBins(Binning binning) {
        return binning.bandsHz().isEmpty() && binning.notchHz().isEmpty() ? 0 : binning.binsCovering(SETTLE_S);
    }

    /** A given feature, such as a count, may well stand still, so it is never flat. */
    public static QualityWatch.Limits limitsFor(Binning binning, QualityWatch.Limits limits) {
        return binning.bandsHz().isEmpty()
                ? new QualityWatch.Limits(limits.flatMs(), -1, limits.saturatedUv())
                : limits;
    }

    /** Frames that all belong to one bin. */
    public void onFrames(float[] source, int offset, int frameCount) {
        spoilt |= quality.scan(source, offset, frameCount) > 0;
        frames += frameCount;
        for (int done = 0; done < frameCount && !spoilt; done += ROWS) {
            int rows = Math.min(ROWS, frameCount - done);
            int start = offset + done * montage.frameLength();
            montage.findCommon(source, start, rows, reference);
            for (int t = 0; t < filters.length; t++) {
                montage.fillTile(source, start, reference, 0, rows, t * Tile.LANES, tile);
                notches[t].apply(tile, rows);
                accumulate(t, rows);
            }
        }
    }

    /** Whether the filters may still ring from when they last started, as a notch does for longer than others. */
    public boolean isSettling() {
        return framesSinceRestart < ringingFrames;
    }

    public void onGap() {
        spoilt = true;
    }

    /** Returns whether the bin is valid. Only then does {@link #values} hold its features. */
    public boolean endBin() {
        boolean valid = !spoilt && unsettledBins == 0 && frames > 0;
        unsettledBins = spoilt ? settleBins : Math.max(0, unsettledBins - 1);
        // Bins differ by a sample, which at a low rate would be a ripple of several percent.
        double factor = (given ? 1 : framesPerBin) / frames;
        boolean still = true;
        for (int t = 0; t < sums.length; t++) {
            for (int band = 0; band < sums[t].length; band++) {
                for (int lane = 0; lane < Tile.LANES && t * Tile.LANES + lane < places.length; lane++) {
                    int feature = band * channelCount + places[t * Tile.LANES + lane];
                    double value = sums[t][band][lane] * factor;
                    still &= Math.abs(value - values[feature]) <= ROUNDING * Math.abs(value);
                    values[feature] = value;
                }
                Arrays.fill(sums[t][band], 0);
            }
            if (spoilt) {
                notches[t].restart();
                for (StreamingFilter filter : filters[t]) {
                    filter.restart();
                }
            }
        }
        framesSinceRestart = spoilt ? 0 : framesSinceRestart + frames;
        frames = 0;
        spoilt = false;
        stillBins = still ? stillBins + 1 : 0;
        return valid && stillBins < frozenBins;
    }

    /** Lent until the next bin ends. */
    public double[] values() {
        return values;
    }

    public QualityWatch quality() {
        return quality;
    }

    private void accumulate(int tileIndex, int rows) {
        if (given) {
            for (int i = 0; i < rows * Tile.LANES; i++) {
                sums[tileIndex][0][i % Tile.LANES] += tile[i];
            }
        }
        for (int band = 0; band < filters[tileIndex].length; band++) {
            System.arraycopy(tile, 0, banded, 0, rows * Tile.LANES);
            filters[tileIndex][band].apply(banded, rows);
            addSquares(rows, sums[tileIndex][band]);
        }
    }

    /** Four lanes at a time, so that each addition need not wait for the last. */
    private void addSquares(int rows, double[] lanes) {
        for (int lane = 0; lane < Tile.LANES; lane += 4) {
            double sum0 = lanes[lane];
            double sum1 = lanes[lane + 1];
            double sum2 = lanes[lane + 2];
            double sum3 = lanes[lane + 3];
            for (int i = lane; i < rows * Tile.LANES; i += Tile.LANES) {
                sum0 += banded[i] * banded[i];
                sum1 += banded[i + 1] * banded[i + 1];
                sum2 += banded[i + 2] * banded[i + 2];
                sum3 += banded[i + 3] * banded[i + 3];
            }
            lanes[lane] = sum0;
            lanes[lane + 1] = sum1;
            lanes[lane + 2] = sum2;
            lanes[lane + 3] = sum3;
        }
    }

    private static StreamingFilter bandPass(Band band, double rateHz) {
        return new StreamingFilter(
                Butterworth.bandPass(EDGE_ORDER, band.lowHz(), band.highHz(), rateHz), Instructions.best());
    }
}
