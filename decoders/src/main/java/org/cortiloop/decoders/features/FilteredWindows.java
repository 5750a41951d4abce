package org.cortiloop.decoders.features;

import static org.cortiloop.dsp.lanes.Tile.LANES;

import java.util.Arrays;
import java.util.List;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.dsp.filter.Decimator;
import org.cortiloop.dsp.filter.Montage;
import org.cortiloop.dsp.filter.StreamingFilter;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.lanes.Tile;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;

/**
 * The newest window of some channels, referenced, decimated and passed through each of several causal filters. Quality,
 * gaps and blanking work as in {@link BandPowerFeatures}, and it allocates nothing once built.
 */
public final class FilteredWindows {
    private static final int ROWS_AT_ONCE = 64;

    private final Montage montage;
    private final QualityWatch quality;
    private final Bridge bridge;
    private final Decimator[] decimators;

    /** By bank and tile. */
    private final StreamingFilter[][] filters;

    /** By bank, row and channel. The rows form a circle. */
    private final double[][][] rows;

    private final int rowCount;
    private final double[] reference = new double[ROWS_AT_ONCE];
    private final double[] tile = Tile.ofRows(ROWS_AT_ONCE);
    private final double[] filtered = Tile.ofRows(ROWS_AT_ONCE);
    private long appended;
    private long appendedAtRestart;

    /** Of the signal's settings it takes the reference, the bad channels and the limits of quality, and no alignment. */
    public FilteredWindows(
            ChannelLayout layout,
            SignalSettings signal,
            List<String> channels,
            int decimation,
            List<List<Biquad>> banks,
            int rowCount) {
        this.rowCount = rowCount;
        ChannelChoice choice = new ChannelChoice(layout, signal);
        montage = choice.montage(channels);
        quality = new QualityWatch(
                layout,
                signal.qualityLimits(),
                montage.essentialChannels(),
                montage.commonChannels(),
                choice.unwatched(montage));
        bridge = new Bridge(layout.count(), quality, this::restart, this::appendSound);
        Instructions instructions = Instructions.best();
        decimators = new Decimator[Tile.countFor(montage.outputCount())];
        Arrays.setAll(decimators, i -> new Decimator(decimation, instructions));
        filters = new StreamingFilter[banks.size()][decimators.length];
        for (int bank = 0; bank < filters.length; bank++) {
            List<Biquad> sections = banks.get(bank);
            Arrays.setAll(filters[bank], i -> new StreamingFilter(sections, instructions));
        }
        rows = new double[banks.size()][rowCount][montage.outputCount()];
    }

    /** Takes frames that all belong to one step. */
    public void append(float[] frames, int offset, int frameCount) {
        bridge.append(frames, offset, frameCount);
    }

    /** Bridges the next frames with a straight line, before any filter. */
    public void blank(long frames) {
        bridge.blank(frames);
    }

    public boolean isBlanking() {
        return bridge.isOpen();
    }

    /** Forgets all frames so far, since those that follow do not continue them. */
    public void restart() {
        bridge.forget();
        for (int i = 0; i < decimators.length; i++) {
            decimators[i].restart();
            for (StreamingFilter[] bank : filters) {
                bank[i].restart();
            }
        }
        appendedAtRestart = appended;
    }

    public boolean isFull() {
        return rowsSinceRestart() >= rowCount;
    }

    public long rowsSinceRestart() {
        return appended - appendedAtRestart;
    }

    public int rowCount() {
        return rowCount;
    }

    /** How many rows have ever come. Between two steps with no restart, the difference is how many are new. */
    public long rowsSoFar() {
        return appended;
    }

    /** One moment of the window, from 0 for the oldest, in microvolts by channel. The array is lent: do not change it. */
    public double[] row(int bank, int index) {
        return rows[bank][(int) ((appended + index) % rowCount)];
    }

    public QualityWatch quality() {
        return quality;
    }

    private void appendSound(float[] frames, int offset, int frameCount) {
        for (int first = 0; first < frameCount; first += ROWS_AT_ONCE) {
            int count = Math.min(ROWS_AT_ONCE, frameCount - first);
            int start = offset + first * montage.frameLength();
            montage.findCommon(frames, start, count, reference);
            int kept = 0;
            for (int i = 0; i < decimators.length; i++) {
                montage.fillTile(frames, start, reference, 0, count, i * LANES, tile);
                kept = decimators[i].apply(tile, count);
                filterTile(i, kept);
            }
            appended += kept;
        }
    }

    private void filterTile(int index, int count) {
        int lanes = Math.min(LANES, montage.outputCount() - index * LANES);
        for (int bank = 0; bank < filters.length; bank++) {
            System.arraycopy(tile, 0, filtered, 0, count * LANES);
            filters[bank][index].apply(filtered, count);
            for (int t = 0; t < count; t++) {
                System.arraycopy(filtered, t * LANES, row(bank, t), index * LANES, lanes);
            }
        }
    }
}
