package org.cortiloop.drivers.tdt;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cortiloop.drivers.parsing.BinarySearch;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.SampleType;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;

/** One channel of a stream store: where its samples lie, and when they were taken. */
final class Track {
    /** Samples without a break. */
    record Stretch(long firstSample, double startS) {}

    /** Brings samples, counted through all stretches, from a file. */
    interface Source {
        void read(long firstSample, int count, double[] values) throws IOException;
    }

    /** The stamps of a block are Unix times, good to a microsecond or two. */
    private static final double STAMP_ERROR_S = 3e-6;

    final String store;
    final int channel;
    final double rateHz;
    final SampleType type;
    final List<Stretch> stretches = new ArrayList<>();
    private final Source source;
    private long sampleCount;

    Track(String store, int channel, double rateHz, SampleType type, Source source) {
        if (!(rateHz > 0 && rateHz <= ChannelLayout.MAX_RATE_HZ)) {
            throw new InputException("The store " + Numbers.quote(store) + " gives its rate as " + Words.number(rateHz)
                    + " Hz; the block is damaged.");
        }
        this.store = store;
        this.channel = channel;
        this.rateHz = rateHz;
        this.type = type;
        this.source = source;
    }

    /** The format codes of the index and of .sev files. */
    static SampleType typeOf(int code, String store) {
        List<SampleType> types = List.of(
                SampleType.FLOAT32,
                SampleType.INT32,
                SampleType.INT16,
                SampleType.INT8,
                SampleType.FLOAT64,
                SampleType.INT64);
        if (code < 0 || code >= types.size()) {
            throw new InputException("The store " + Numbers.quote(store) + " has the unknown sample format " + code
                    + "; choose another with --stream.");
        }
        return types.get(code);
    }

    /** Adds samples that start at this time of the block. */
    void append(long count, double startS) {
        if (stretches.isEmpty() || Math.abs(startS - secondsAt(sampleCount)) > 0.5 / rateHz + STAMP_ERROR_S) {
            FileLimits.requireRoom(stretches.size(), FileLimits.GAPS, "gaps");
            stretches.add(new Stretch(sampleCount, startS));
        }
        sampleCount += count;
    }

    long sampleCount() {
        return sampleCount;
    }

    double secondsAt(long sample) {
        Stretch stretch =
                stretches.get(BinarySearch.lastWhere(stretches, candidate -> candidate.firstSample() <= sample));
        return stretch.startS() + (sample - stretch.firstSample()) / rateHz;
    }

    /** The sample after the last of the stretch that holds this one. */
    long stretchEnd(long sample) {
        int index = BinarySearch.lastWhere(stretches, candidate -> candidate.firstSample() <= sample);
        return index + 1 < stretches.size() ? stretches.get(index + 1).firstSample() : sampleCount;
    }

    double[] samples(long first, int count) throws IOException {
        double[] values = new double[count];
        source.read(first, count, values);
        return values;
    }

    /**
     * The values at evenly spaced times, along straight lines between this track's samples. Where it has none the value
     * is NaN.
     *
     * @param targetHz not below this track's rate
     */
    double[] resample(double startS, double targetHz, int count) throws IOException {
        double[] values = new double[count];
        Arrays.fill(values, Double.NaN);
        double ratio = rateHz / targetHz;
        for (int index = BinarySearch.lastWhere(stretches, candidate -> candidate.startS() <= startS);
                index < stretches.size();
                index++) {
            Stretch stretch = stretches.get(index);
            // All stores run off one clock, so they start on whole ticks of the fastest.
            double ticks = Math.rint((startS - stretch.startS()) * targetHz);
            if (ticks + count <= 0) {
                break;
            }
            long length = stretchEnd(stretch.firstSample()) - stretch.firstSample();
            long from = (long) Math.max(0, ticks * ratio);
            long to = (long) Math.min((double) length, (ticks + count) * ratio + 2);
            if (from < to) {
                double[] own = samples(stretch.firstSample() + from, (int) (to - from));
                for (int i = 0; i < count; i++) {
                    double place = (ticks + i) * ratio - from;
                    if (place >= 0 && place < own.length) {
                        int left = (int) place;
                        double fraction = place - left;
                        values[i] = fraction == 0 || left + 1 == own.length
                                ? own[left]
                                : own[left] + fraction * (own[left + 1] - own[left]);
                    }
                }
            }
        }
        return values;
    }
}
