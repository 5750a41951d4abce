package org.cortiloop.decoders.erp;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.filter.Aligner;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.dsp.filter.Montage;
import org.cortiloop.dsp.filter.StreamingFilter;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.lanes.Tile;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.jspecify.annotations.Nullable;

/**
 * The last seconds of some channels, referenced and filtered, from which epochs are cut once their onsets are known. It
 * allocates nothing once built, and its numbers do not depend on how frames are cut into calls.
 */
public final class EpochStream {
    /** After a gap or bad input the filters start afresh, and what was timed across it may be misplaced. */
    private static final double SETTLING_S = 0.5;

    private static final int ROWS_AT_ONCE = 64;

    private final Montage montage;
    private final QualityWatch quality;
    private final @Nullable Aligner aligner;
    private final StreamingFilter[] filters;
    private final int capacity;
    private final long settlingSamples;
    private final int ringingSamples;

    /** By channel, then by sample modulo the capacity. */
    private final double[][] history;

    private final boolean[] spoilt;
    private final double[] tile = Tile.ofRows(ROWS_AT_ONCE);
    private final double[] reference = new double[ROWS_AT_ONCE];
    private long sample;
    private long soundFrom;
    private long restartedAt;

    /**
     * A defect of a channel that the montage needs spoils the signal.
     *
     * @param capacity how many of the newest samples are kept
     */
    EpochStream(
            ChannelLayout layout,
            @Nullable Aligner aligner,
            Montage montage,
            List<Biquad> sections,
            QualityWatch.Limits limits,
            int capacity) {
        long bytes = (long) capacity * montage.outputCount() * Double.BYTES;
        if (bytes > Runtime.getRuntime().maxMemory() / 2) {
            throw new InputException("The epochs would take " + (bytes >> 20)
                    + " MB, over half of Java's heap; use fewer channels or a lower sampling rate.");
        }
        this.aligner = aligner;
        this.montage = montage;
        this.capacity = capacity;
        BitSet unused = montage.essentialChannels();
        unused.or(montage.commonChannels());
        unused.flip(0, layout.count());
        quality = new QualityWatch(layout, limits, montage.essentialChannels(), montage.commonChannels(), unused);
        filters = new StreamingFilter[Tile.countFor(montage.outputCount())];
        Arrays.setAll(filters, any -> new StreamingFilter(sections, Instructions.best()));
        settlingSamples = StepClock.samplesCovering(SETTLING_S, layout.rateHz());
        ringingSamples = Biquad.settlingSamples(sections, layout.rateHz());
        history = new double[montage.outputCount()][capacity];
        spoilt = new boolean[capacity];
    }

    /** The named channels as a protocol's settings make them. Throws {@link InputException} if they do not fit. */
    public static EpochStream of(ChannelLayout layout, SignalSettings signal, List<String> channels, int capacity) {
        return new EpochStream(
                layout,
                signal.aligner(layout, ROWS_AT_ONCE),
                signal.montage(layout, channels),
                signal.filters(layout.rateHz()),
                signal.qualityLimits(),
                capacity);
    }

    /** Keeps no channel, and depends on none; it knows of gaps, and reports the defects of all that are not listed as bad. */
    public static EpochStream watching(ChannelLayout layout, SignalSettings signal, int capacity) {
        int[] watched = signal.montage(layout, List.of("all")).essentialChannels().stream()
                .toArray();
        Montage none = new Montage(layout.count(), new int[0], watched, new int[0][]);
        return new EpochStream(layout, null, none, List.of(), signal.qualityLimits(), capacity);
    }

    /** How many frames have come. */
    public long sample() {
        return sample;
    }

    public void append(float[] frames, int offset, int frameCount) {
        int frameLength = montage.frameLength();
        int first = 0;
        for (int t = 0; t < frameCount; t++) {
            if (quality.scan(frames, offset + t * frameLength, 1) > 0) {
                store(frames, offset + first * frameLength, t - first);
                spoilt[place(sample++)] = true;
                restart();
                first = t + 1;
            } else if (t + 1 - first == ROWS_AT_ONCE) {
                store(frames, offset + first * frameLength, ROWS_AT_ONCE);
                first = t + 1;
            }
        }
        store(frames, offset + first * frameLength, frameCount - first);
    }

    /** The frames that follow do not continue those so far. */
    public void restart() {
        soundFrom = sample + settlingSamples;
        restartedAt = sample;
        if (aligner != null) {
            aligner.restart();
        }
        for (StreamingFilter filter : filters) {
            filter.restart();
        }
    }

    /** Whether the filters may still ring from when they last started, as a notch does for longer than others. */
    public boolean isSettling() {
        return sample - restartedAt < ringingSamples;
    }

    /** Marks the samples from this one to the newest as unfit for use. */
    public void spoilFrom(long first) {
        for (long t = Math.max(first, sample - capacity); t < sample; t++) {
            spoilt[place(t)] = true;
        }
    }

    /** Whether all of these samples have come, are still held, and are fit for use. */
    public boolean isSound(long first, int count) {
        if (first < Math.max(0, sample - capacity) || first + count > sample) {
            return false;
        }
        for (int i = 0, at = place(first); i < count; i++, at = next(at)) {
            if (spoilt[at]) {
                return false;
            }
        }
        return true;
    }

    /** The sum of successive samples of a channel, which must be sound. */
    public double sum(int channel, long first, int count) {
        double[] values = history[channel];
        double sum = 0;
        for (int i = 0, at = place(first); i < count; i++, at = next(at)) {
            sum += values[at];
        }
        return sum;
    }

    public QualityWatch quality() {
        return quality;
    }

    private void store(float[] raw, int rawOffset, int rows) {
        if (rows == 0) {
            return;
        }
        float[] frames = aligner == null ? raw : aligner.apply(raw, rawOffset, rows);
        int offset = aligner == null ? rawOffset : 0;
        montage.findCommon(frames, offset, rows, reference);
        for (int i = 0; i < filters.length; i++) {
            montage.fillTile(frames, offset, reference, 0, rows, i * Tile.LANES, tile);
            filters[i].apply(tile, rows);
            for (int lane = 0; lane < Math.min(Tile.LANES, history.length - i * Tile.LANES); lane++) {
                double[] values = history[i * Tile.LANES + lane];
                for (int t = 0, at = place(sample); t < rows; t++, at = next(at)) {
                    values[at] = tile[t * Tile.LANES + lane];
                }
            }
        }
        for (int t = 0, at = place(sample); t < rows; t++, at = next(at)) {
            spoilt[at] = sample + t < soundFrom;
        }
        sample += rows;
    }

    private int place(long anySample) {
        return (int) (anySample % capacity);
    }

    private int next(int place) {
        return place + 1 == capacity ? 0 : place + 1;
    }
}
