package org.cortiloop.decoders.evoked;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.jspecify.annotations.Nullable;

/**
 * How the epoch around a pulse becomes a pattern. Times count from the pulse.
 *
 * @param beforeSamples the epoch's length before the pulse; its first half is the baseline
 * @param afterSamples its length from the pulse on; what follows the window lets the filters settle
 * @param highPassHz 0 for none, in which case the baseline is subtracted; the other two filters are off at 0 as well
 */
public record Preprocessing(
        double rateHz,
        int beforeSamples,
        int afterSamples,
        double fromMs,
        double toMs,
        int bins,
        double highPassHz,
        double lowPassHz,
        double notchHz) {
    private static final double FROM_MS = 5, TO_MS = 155, HIGH_PASS_HZ = 5, LOW_PASS_HZ = 500, NOTCH_HZ = 50;
    private static final double BASELINE_MS = 40, SETTLING_MS = 300, LEAST_SETTLING_MS = 200;
    private static final double SHORT_SWEEP_MS = 50, SHORT_FROM_MS = 2;
    private static final int BINS = 30, MAX_BINS = 1000, LONGEST_EPOCH_S = 10;

    /** What the user asked for; null leaves the choice to the length of the sweeps. */
    public record Wishes(
            double @Nullable [] windowMs,
            @Nullable Integer bins,
            double @Nullable [] bandHz,
            @Nullable Double notchHz) {
        public static final Wishes NONE = new Wishes(null, null, null, null);
    }

    public Preprocessing {
        if (!(fromMs >= 0 && toMs > fromMs && beforeSamples >= 0)) {
            throw new InputException("The window must begin at 0 ms or later, and end after it begins.");
        }
        if (!(rateHz <= ChannelLayout.MAX_RATE_HZ
                && (double) beforeSamples + afterSamples <= LONGEST_EPOCH_S * rateHz)) {
            throw new InputException("A sweep may last at most " + LONGEST_EPOCH_S + " s; choose a shorter window.");
        }
        if (samples(toMs, rateHz) > afterSamples) {
            throw new InputException("The window ends at " + Words.number(toMs) + " ms, but the sweeps end "
                    + Words.number(1000 * afterSamples / rateHz) + " ms after the pulse; choose a shorter one.");
        }
        int most = mostBins(fromMs, toMs, rateHz);
        if (bins < 1 || bins > most) {
            throw new InputException("At " + Words.number(rateHz) + " Hz the window holds at most " + most
                    + " bins and needs at least 1, not " + bins + "; change the bins or the window.");
        }
        for (double hz : new double[] {highPassHz, lowPassHz, notchHz}) {
            if (!(hz >= 0 && hz < rateHz / 2)) {
                throw new InputException("A filter at " + Words.number(hz) + " Hz must lie below half the rate, "
                        + Words.number(rateHz / 2) + " Hz; 0 turns it off.");
            }
        }
        if (lowPassHz > 0 && lowPassHz <= highPassHz) {
            throw new InputException("The band must end above where it begins.");
        }
    }

    /** The paper's steps where the sweeps have room for them, in samples before and after the pulse. */
    public static Preprocessing suiting(double rateHz, long roomBefore, long roomAfter, Wishes wishes) {
        double roomMs = 1000 * (double) roomAfter / rateHz;
        double[] window = Objects.requireNonNullElse(
                wishes.windowMs(),
                new double[] {roomMs < SHORT_SWEEP_MS ? SHORT_FROM_MS : FROM_MS, Math.min(TO_MS, Math.floor(roomMs))});
        if (wishes.windowMs() == null && window[1] <= window[0]) {
            throw new InputException("The sweeps end " + Words.number(roomMs)
                    + " ms after the pulse, at the next pulse or a break, which leaves no response to read.");
        }
        boolean settles = roomMs - window[1] >= LEAST_SETTLING_MS;
        double[] band = Objects.requireNonNullElse(
                wishes.bandHz(),
                new double[] {usable(settles, HIGH_PASS_HZ, rateHz), usable(settles, LOW_PASS_HZ, rateHz)});
        return new Preprocessing(
                rateHz,
                (int) Math.min(roomBefore, samples(BASELINE_MS, rateHz)),
                (int) Math.min(roomAfter, samples(window[1] + SETTLING_MS, rateHz)),
                window[0],
                window[1],
                Objects.requireNonNullElse(wishes.bins(), Math.min(BINS, mostBins(window[0], window[1], rateHz))),
                band[0],
                band[1],
                Objects.requireNonNullElse(wishes.notchHz(), usable(settles, NOTCH_HZ, rateHz)));
    }

    public int epochSamples() {
        return beforeSamples + afterSamples;
    }

    /** Where a time lies in the epoch. */
    public int frameAt(double ms) {
        return beforeSamples + samples(ms, rateHz);
    }

    /** The time at which a bin begins; halves give its middle. */
    public double binMs(double bin) {
        return fromMs + bin * (toMs - fromMs) / bins;
    }

    /** In so short a sweep, the response itself may last to the end. */
    boolean shortSweeps() {
        return afterSamples < samples(SHORT_SWEEP_MS, rateHz);
    }

    /** For people. */
    public String describe() {
        List<String> filters = new ArrayList<>();
        filters.add(highPassHz > 0 ? "high-pass " + Words.number(highPassHz) + " Hz" : "");
        filters.add(lowPassHz > 0 ? "low-pass " + Words.number(lowPassHz) + " Hz" : "");
        filters.add(notchHz > 0 ? "notch " + Words.number(notchHz) + " Hz" : "");
        filters.removeIf(String::isEmpty);
        return Words.number(fromMs) + "-" + Words.number(toMs) + " ms in " + bins + " bins; "
                + (filters.isEmpty() ? "no filter" : Words.list(filters) + ", run backwards")
                + (highPassHz == 0 && beforeSamples > 0 ? "; baseline subtracted" : "");
    }

    private static double usable(boolean settles, double hz, double rateHz) {
        return settles && hz < 0.45 * rateHz ? hz : 0;
    }

    private static int mostBins(double fromMs, double toMs, double rateHz) {
        return (int) Math.min(MAX_BINS, StepClock.samplesWithin((toMs - fromMs) / 1000, rateHz));
    }

    private static int samples(double ms, double rateHz) {
        return (int) Math.min(Integer.MAX_VALUE / 2, Math.round(ms * rateHz / 1000));
    }
}
