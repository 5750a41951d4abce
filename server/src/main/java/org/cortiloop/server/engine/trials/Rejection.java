package org.cortiloop.server.engine.trials;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Indices;
import org.jspecify.annotations.Nullable;

/**
 * The rules that take a trial out of an analysis, and the clinician's overrides.
 *
 * @param varianceFactor a channel is spoilt in a trial if its variance is over this many times the usual; infinite for never
 * @param emgChannel on the healthy arm; a trial goes if its power is more than {@code emgFactor} times that at rest
 * @param keep the numbers of trials that stay whatever these two rules say
 * @param reject the numbers of trials that go in any case
 */
public record Rejection(
        double varianceFactor, @Nullable String emgChannel, double emgFactor, Set<Integer> keep, Set<Integer> reject) {
    public static final double USUAL_VARIANCE_FACTOR = 8;
    public static final double USUAL_EMG_FACTOR = 4;
    public static final Rejection USUAL =
            new Rejection(USUAL_VARIANCE_FACTOR, null, USUAL_EMG_FACTOR, Set.of(), Set.of());
    public static final Rejection NONE =
            new Rejection(Double.POSITIVE_INFINITY, null, Double.POSITIVE_INFINITY, Set.of(), Set.of());

    /** A trial outlives trouble on one channel in so many. More than that has a common cause, which reaches the rest too. */
    private static final int CHANNELS_PER_SPOILT_ONE = 8;

    /** The usual level of a recording, which a trial is held against. */
    public record Usual(double[] channels, double emgAtRest) {
        /** The higher of the two medians, so that the effect of movement itself is no outlier. */
        public static Usual of(List<Variances> move, List<Variances> rest, int channelCount) {
            double[] channels = new double[channelCount];
            Arrays.setAll(
                    channels,
                    c -> Math.max(median(move, one -> one.channels()[c]), median(rest, one -> one.channels()[c])));
            return new Usual(channels, median(rest.isEmpty() ? move : rest, Variances::emg));
        }

        /** How many times the usual a channel's variance is, or 0 if that is unknown. */
        public double ratio(Variances trial, int channel) {
            double ratio = trial.channels()[channel] / channels[channel];
            return Double.isFinite(ratio) ? ratio : 0;
        }

        private static double median(List<Variances> all, ToDoubleFunction<Variances> part) {
            double[] finite =
                    all.stream().mapToDouble(part).filter(Double::isFinite).toArray();
            return finite.length == 0 ? 0 : Descriptive.median(finite);
        }
    }

    public Rejection {
        if (!(varianceFactor > 1 && emgFactor > 1)) {
            throw new InputException("--variance-factor and --emg-factor must lie above 1.");
        }
        keep = Set.copyOf(keep);
        reject = Set.copyOf(reject);
        for (int trial : keep) {
            if (reject.contains(trial)) {
                throw new InputException("Trial " + trial + " is both kept and rejected; take it out of one list.");
            }
        }
    }

    public boolean looksAtSignal() {
        return Double.isFinite(varianceFactor) || emgChannel != null;
    }

    /** The index of the EMG channel, or -1. */
    public int emgIndex(ChannelLayout layout) {
        return emgChannel == null ? -1 : layout.indexOf(emgChannel);
    }

    /** Throws {@link InputException} if an override names a trial that does not exist. */
    public void requireTrials(int count) {
        Stream.concat(keep.stream(), reject.stream())
                .filter(trial -> trial < 1 || trial > count)
                .findAny()
                .ifPresent(trial -> {
                    throw new InputException(
                            "There is no trial " + trial + " to keep or reject; the trials are 1 to " + count + ".");
                });
    }

    /** Whether a trial stays although so many of its channels are spoilt. */
    public static boolean areFew(int spoiltCount, int channelCount) {
        return spoiltCount <= channelCount / CHANNELS_PER_SPOILT_ONE;
    }

    /** Those of the judged channels whose variance is too high in a trial, the worst first. */
    public int[] outliers(Variances trial, Usual usual, IntPredicate judged) {
        return Indices.descending(usual.channels().length, channel -> usual.ratio(trial, channel))
                .filter(channel -> judged.test(channel) && usual.ratio(trial, channel) > varianceFactor)
                .toArray();
    }

    /**
     * What the two rules hold against a trial.
     *
     * @param otherwiseSpoilt the channels that are unusable in it for another reason than their variance
     * @param judged which of the named channels count
     */
    public List<String> findings(
            Variances trial, Usual usual, List<String> names, Set<Integer> otherwiseSpoilt, IntPredicate judged) {
        List<String> findings = new ArrayList<>();
        int[] outliers = outliers(trial, usual, judged);
        Set<Integer> spoilt = new HashSet<>(otherwiseSpoilt);
        Arrays.stream(outliers).forEach(spoilt::add);
        if (outliers.length > 0 && !areFew(spoilt.size(), names.size())) {
            findings.add(String.format(
                    Locale.ROOT,
                    "variance on %s is %.1f times the usual%s",
                    names.get(outliers[0]),
                    usual.ratio(trial, outliers[0]),
                    outliers.length == 1 ? "" : ", and too high on " + outliers.length + " channels in all"));
        }
        if (emgChannel != null && usual.emgAtRest() == 0) {
            throw new InputException(
                    "The EMG channel " + emgChannel + " has no signal at rest; name another, or leave out --emg.");
        }
        if (emgChannel != null && trial.emg() > emgFactor * usual.emgAtRest()) {
            findings.add(String.format(
                    Locale.ROOT, "EMG on %s is %.1f times that at rest", emgChannel, trial.emg() / usual.emgAtRest()));
        }
        return findings;
    }

    /** Whether a trial stays, given what was found against it. */
    public boolean keeps(int trial, List<String> findings) {
        return !reject.contains(trial) && (findings.isEmpty() || keep.contains(trial));
    }

    /** The findings in words, with the override if there is one; empty if there is nothing to say. */
    public String reason(int trial, List<String> findings) {
        List<String> parts = new ArrayList<>(findings);
        if (reject.contains(trial)) {
            parts.add("rejected on request");
        } else if (keep.contains(trial) && !findings.isEmpty()) {
            parts.add("kept on request");
        }
        return String.join("; ", parts);
    }
}
