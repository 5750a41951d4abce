package org.cortiloop.dsp.watch;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;

/** Plays frames to a watch in steps of 40 ms, and notes what it says. */
public final class Watched {
    /** A trouble that has begun to hold on some channel. */
    public record Alarm(SignalTrouble trouble, double atS, BitSet channels) {}

    public final TroubleWatch watch;
    public final List<Alarm> alarms = new ArrayList<>();
    public double suspectS;
    public double firstSuspectS = Double.NaN;

    private final float[] frames;
    private final int channels;
    private final double rateHz;
    private final BitSet ringing = new BitSet();
    private int sample;

    public Watched(float[] frames, int channels, double rateHz, BitSet watched) {
        this.frames = frames;
        this.channels = channels;
        this.rateHz = rateHz;
        watch = new TroubleWatch(channels, rateHz, watched);
    }

    public Watched(float[] frames, int channels, double rateHz) {
        this(frames, channels, rateHz, range(0, channels));
    }

    public static BitSet range(int from, int to) {
        BitSet set = new BitSet();
        set.set(from, to);
        return set;
    }

    public double nowS() {
        return sample / rateHz;
    }

    public boolean isRinging() {
        return !ringing.isEmpty();
    }

    public Watched toEnd() {
        return until(Double.POSITIVE_INFINITY);
    }

    public Watched until(double seconds) {
        long end = Math.min(Math.round(seconds * rateHz), frames.length / channels);
        while (sample < end) {
            int count = (int) Math.min(end - sample, Math.round(0.04 * rateHz));
            watch.append(frames, sample * channels, count);
            sample += count;
            note(count);
        }
        return this;
    }

    /** Plays up to a time, and tells the watch something there. */
    public Watched at(double seconds, Consumer<TroubleWatch> news) {
        news.accept(until(seconds).watch);
        return this;
    }

    private void note(int count) {
        if (!watch.suspects().isEmpty()) {
            suspectS += count / rateHz;
            firstSuspectS = Double.isNaN(firstSuspectS) ? nowS() : firstSuspectS;
        }
        for (SignalTrouble trouble : SignalTrouble.values()) {
            BitSet alarmed = watch.alarmed(trouble);
            if (!alarmed.isEmpty() && !ringing.get(trouble.ordinal())) {
                alarms.add(new Alarm(trouble, nowS(), (BitSet) alarmed.clone()));
            }
            ringing.set(trouble.ordinal(), !alarmed.isEmpty());
        }
    }
}
