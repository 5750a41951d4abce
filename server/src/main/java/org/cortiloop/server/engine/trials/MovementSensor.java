package org.cortiloop.server.engine.trials;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.dsp.statistics.Descriptive;

/**
 * One glove, force or EMG channel, and when it shows movement. Only ratios within the channel count, so its sign, offset
 * and unit do not matter. All times are in bins.
 */
final class MovementSensor {
    static final double BIN_S = 0.02;

    /** A shorter pause is part of the movement, as at a finger's turning point. */
    static final int SHORTEST_PAUSE = 25;

    /** Speed is taken over 100 ms, in which both kinds of mains cancel, and a muscle's level is averaged as long. */
    private static final int LAG = 5;

    /** By this much the lag widens a movement at either end. */
    static final int SMEAR = LAG / 2;

    /** Of the way from the floor to the peak: a movement lasts while it is over the first, and must reach the second. */
    private static final double LASTING_SHARE = 0.08, REACHED_SHARE = 0.3;

    private static final double FLOOR_QUANTILE = 0.25, PEAK_QUANTILE = 0.99;

    /** Noise alone stays under these multiples of its floor: the first nearly always, the second always. */
    private static final double SPEED_NOISE = 10, MUSCLE_NOISE = 2, SURELY = 2;

    /** A sensor that stays elsewhere for longer than 20 s has slipped, or the hand has a new posture. */
    private static final int LONGEST_HOLD = 1000;

    private final double[] levels;
    private final double[] spreads;
    private int missingBins;
    private long changeCount;
    private double finestChange = Double.POSITIVE_INFINITY;
    private double last = Double.NaN;

    MovementSensor(int binCount) {
        levels = new double[binCount];
        spreads = new double[binCount];
    }

    /** Takes a bin's values. They come in order. */
    void take(int bin, float[] frames, int first, int stride, int count) {
        double sum = 0;
        double change = 0;
        int present = 0;
        for (int t = 0; t < count; t++) {
            float value = frames[first + t * stride];
            if (Float.isFinite(value)) {
                if (Double.isNaN(last)) {
                    Arrays.fill(levels, 0, bin, value);
                    last = value;
                }
                finestChange = value == last ? finestChange : Math.min(finestChange, Math.abs(value - last));
                changeCount += value == last ? 0 : 1;
                change += Math.abs(value - last);
                sum += value;
                present++;
                last = value;
            }
        }
        missingBins += present == 0 ? 1 : 0;
        levels[bin] = present > 0 ? sum / present : bin > 0 ? levels[bin - 1] : 0;
        spreads[bin] = present > 0 ? change / present : bin > 0 ? spreads[bin - 1] : 0;
    }

    double missingShare() {
        return (double) missingBins / levels.length;
    }

    /** The bins of movement; none if the channel holds only noise. */
    BitSet moving(int binSamples) {
        double[] speeds = new double[levels.length];
        double[] envelope = new double[levels.length];
        for (int bin = 0; bin < levels.length; bin++) {
            int from = Math.max(0, bin - SMEAR);
            int to = Math.min(levels.length, bin + SMEAR + 1);
            speeds[bin] = Math.abs(levels[Math.min(to, levels.length - 1)] - levels[from]);
            envelope[bin] = Descriptive.mean(Arrays.copyOfRange(spreads, from, to));
        }
        // A muscle goes up and down all the time and gets nowhere, whereas a hand travels about as far as it gets.
        BitSet contractions = bursts(envelope, MUSCLE_NOISE, finestChange);
        if (!contractions.isEmpty() && riseOf(envelope) * LAG * binSamples > 3 * riseOf(speeds)) {
            return contractions;
        }
        // A coarse sensor at rest flickers by one count, and its floor is 0.
        return withHolds(bursts(speeds, SPEED_NOISE, isSwitch() ? 0 : 2 * finestChange));
    }

    /** A switch goes all the way in one change, and does so rarely. */
    private boolean isSwitch() {
        return changeCount < levels.length / SHORTEST_PAUSE
                && Arrays.stream(levels).allMatch(level -> Math.abs(level) < 10 * finestChange);
    }

    /** Fills the short pauses. */
    static BitSet joined(BitSet bins) {
        for (int end = bins.nextClearBit(Math.max(0, bins.nextSetBit(0))), next;
                (next = bins.nextSetBit(end)) >= 0;
                end = bins.nextClearBit(next)) {
            bins.set(end, next, next - end < SHORTEST_PAUSE);
        }
        return bins;
    }

    private static double riseOf(double[] values) {
        return Descriptive.quantile(values, PEAK_QUANTILE) - Descriptive.quantile(values, FLOOR_QUANTILE);
    }

    private static BitSet bursts(double[] activity, double noiseOverFloor, double flicker) {
        double floor = Descriptive.quantile(activity, FLOOR_QUANTILE);
        double noise = Math.max(flicker, noiseOverFloor * floor);
        double rise = riseOf(activity);
        double lasting = Math.max(noise, floor + LASTING_SHARE * rise);
        double reached = Math.max(SURELY * noise, floor + REACHED_SHARE * rise);
        BitSet over = new BitSet();
        IntStream.range(0, activity.length)
                .filter(bin -> activity[bin] > lasting)
                .forEach(over::set);
        BitSet bursts = joined(over);
        for (int from = bursts.nextSetBit(0), end; from >= 0; from = bursts.nextSetBit(end)) {
            end = bursts.nextClearBit(from);
            bursts.set(from, end, Arrays.stream(activity, from, end).anyMatch(value -> value > reached));
        }
        return bursts;
    }

    /** Adds the pauses in which a grip is held: the sensor has left its place of rest, and soon comes back to it. */
    private BitSet withHolds(BitSet bursts) {
        List<int[]> all = new ArrayList<>();
        for (int from = bursts.nextSetBit(0), end; from >= 0; from = bursts.nextSetBit(end)) {
            end = bursts.nextClearBit(from);
            // A movement that is under way at the start has no place of rest before it.
            if (from >= SHORTEST_PAUSE) {
                all.add(new int[] {from, Math.min(end, levels.length - 1)});
            }
        }
        double away = REACHED_SHARE
                * Descriptive.median(all.stream()
                        .mapToDouble(burst -> rangeOf(burst[0], burst[1]))
                        .toArray());
        for (int first = 0; first < all.size(); first++) {
            int from = all.get(first)[0];
            for (int back = first; back < all.size() && all.get(back)[0] - from <= LONGEST_HOLD; back++) {
                int end = all.get(back)[1];
                if (Math.abs(levels[end] - levels[from - 1]) < Math.max(away, rangeOf(from, end) / 2)) {
                    bursts.set(from, end);
                    first = back;
                    break;
                }
            }
        }
        return bursts;
    }

    private double rangeOf(int from, int to) {
        DoubleSummaryStatistics seen = Arrays.stream(levels, from - 1, to + 1).summaryStatistics();
        return seen.getMax() - seen.getMin();
    }
}
