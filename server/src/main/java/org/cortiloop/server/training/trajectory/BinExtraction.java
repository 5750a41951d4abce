package org.cortiloop.server.training.trajectory;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.cortiloop.decoders.trajectory.BinnedFeatures;
import org.cortiloop.decoders.trajectory.BinnedRecording;
import org.cortiloop.decoders.trajectory.Binning;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.statistics.Indices;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.replay.Stretches;
import org.cortiloop.server.paradigm.trajectory.TrajectorySettings;
import org.cortiloop.server.training.AlarmExclusion;
import org.jspecify.annotations.Nullable;

/** Takes one recording's features and targets. */
final class BinExtraction implements BinReader.Listener {
    /** What an array and the reference to it take beyond its numbers. */
    private static final int ARRAY_DOUBLES = 3;

    private final ChannelLayout layout;
    private final BinnedFeatures features;
    private final @Nullable Goals goals;
    private final int[] targetChannels;
    private final double[] latest;
    private final boolean withHistory;
    private final List<Double> timesS = new ArrayList<>();
    private final List<double[]> rows = new ArrayList<>();
    private final List<double[]> targets = new ArrayList<>();
    private long binStart;
    private int binsInSpan;
    private int invalidBins;

    /** A recording, and how many of the span's bins it lacks. */
    record Result(Job.Input input, BinnedRecording binned, int bins, int invalidBins) {
        double invalidShare() {
            return (double) invalidBins / Math.max(1, bins);
        }

        /** Bins under an alarm have no target. In the loop they still fill the memory, but nothing may learn from them. */
        Result watched(Job job, Binning binning, BitSet bad) throws IOException {
            List<String> read = binning.channels().stream()
                    .filter(name -> !bad.get(input.layout().indexOf(name)))
                    .toList();
            Stretches alarmed = AlarmExclusion.of(job, input, read);
            double[] timesS = binned.timesS();
            IntPredicate sound = bin -> {
                long end = Math.round(timesS[bin] * input.layout().rateHz());
                return !alarmed.touch(end, end + 1);
            };
            double[][] wanted = binned.targets().clone();
            int lost = 0;
            for (int bin : Indices.where(timesS.length, sound.negate())) {
                lost += Arrays.stream(wanted[bin]).anyMatch(Double::isFinite) ? 1 : 0;
                wanted[bin] = Arrays.stream(wanted[bin]).map(any -> Double.NaN).toArray();
            }
            int[] kept =
                    Indices.where(timesS.length, job.watching() == Job.Watching.WITH_LEAD_UP ? sound : bin -> true);
            return new Result(
                    input,
                    new BinnedRecording(
                            Indices.pick(timesS, kept),
                            Indices.pick(binned.features(), kept),
                            Indices.pick(wanted, kept)),
                    bins,
                    invalidBins + lost);
        }
    }

    private BinExtraction(Job.Input input, Binning binning, List<String> targetNames, BitSet bad, boolean withHistory)
            throws IOException {
        layout = input.layout();
        this.withHistory = withHistory;
        goals = targetNames.isEmpty() ? new Goals(input) : null;
        features = input.naming(
                () -> new BinnedFeatures(binning, layout, signalOf(input).limits(), bad));
        targetChannels = input.naming(() -> layout.indicesOf(targetNames));
        latest = new double[targetChannels.length];
        Arrays.fill(latest, Double.NaN);
    }

    /**
     * Throws {@link InputException} if the recording does not fit.
     *
     * @param targetNames empty for the task's
     * @param withHistory whether the bins before the span are kept, without targets, to fill a decoder's memory
     */
    static Result of(
            Job job, Job.Input input, Binning binning, List<String> targetNames, BitSet bad, boolean withHistory)
            throws IOException {
        BinExtraction read = new BinExtraction(input, binning, targetNames, bad, withHistory);
        BinReader.read(job, input, binning, read);
        BinnedRecording binned = new BinnedRecording(
                read.timesS.stream().mapToDouble(time -> time).toArray(),
                read.rows.toArray(double[][]::new),
                read.targets.toArray(double[][]::new));
        return new Result(input, binned, read.binsInSpan, read.invalidBins);
    }

    /** How many bins of the job's recordings are kept if all are valid. It reads no signal. */
    static long mostBins(Job job, Binning binning, boolean withHistory) {
        double seconds = job.inputs().stream()
                .mapToDouble(input -> Math.min(
                        job.spanS().to(),
                        (double) input.recording().sampleCount()
                                / input.layout().rateHz()))
                .map(endS -> Math.max(0, endS - (withHistory ? 0 : job.spanS().from())))
                .sum();
        return (long) Math.ceil(1000 * seconds / binning.binMs());
    }

    /** What one bin takes, with its time, its targets, and the answers of so many mappings. */
    static long bytesOfBin(Binning binning, List<String> targetNames, int mappings) {
        long targets = targetNames.isEmpty() ? Goals.NAMES.size() : targetNames.size();
        return Double.BYTES * (binning.featureCount() + (mappings + 4) * (targets + ARRAY_DOUBLES));
    }

    /** A session's own settings, so that the same bins count as invalid as did live. */
    static TrajectorySettings.Signal signalOf(Job.Input input) {
        return Goals.settingsOf(input).map(TrajectorySettings::signal).orElse(TrajectorySettings.Signal.USUAL);
    }

    /** A target is its last value in the bin, so that one at a lower rate may have holes between its values. */
    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        features.onFrames(frames, offset, frameCount);
        for (int target = 0; target < latest.length; target++) {
            for (int t = frameCount - 1; t >= 0; t--) {
                float value = frames[offset + t * layout.count() + targetChannels[target]];
                if (Float.isFinite(value)) {
                    latest[target] = value;
                    break;
                }
            }
        }
    }

    @Override
    public void onGap() {
        features.onGap();
    }

    @Override
    public void onBin(long endSample, boolean inSpan) {
        boolean valid = features.endBin();
        // As in the loop, late frames still fill the memory.
        boolean late = goals != null && goals.lagged(binStart, endSample);
        binStart = endSample;
        binsInSpan += inSpan ? 1 : 0;
        invalidBins += inSpan && (!valid || late) ? 1 : 0;
        if (valid && (inSpan || withHistory)) {
            double[] wanted = goals == null ? latest.clone() : goals.shownAt(endSample);
            if (!inSpan || late) {
                Arrays.fill(wanted, Double.NaN);
            }
            timesS.add((double) endSample / layout.rateHz());
            rows.add(features.values().clone());
            targets.add(wanted);
        }
        Arrays.fill(latest, Double.NaN);
    }
}
