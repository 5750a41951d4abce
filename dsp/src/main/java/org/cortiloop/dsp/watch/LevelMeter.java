package org.cortiloop.dsp.watch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.dsp.filter.Butterworth;

/**
 * Measures the {@link Levels} of a bank of channels. Its loops run over channels, with one index and no branch, so that the
 * compiler can vectorise them; a lane only ever holds one channel, so the bits are the same if it does not.
 */
final class LevelMeter {
    /** Faster streams are averaged down to between this and twice this. */
    private static final double WORKING_RATE_HZ = 400;

    private static final double MAINS_QUALITY = 5;
    private static final double HARMONIC_QUALITY = 10;
    /** Alpha is not removed whole, or a seizure at 10 Hz would pass. */
    private static final double ALPHA_SHARE = 0.2;
    /** Makes any change of a sample at least 1. */
    private static final float HUGE = 1e30f;

    private final int[] channels;
    /** Where each stretch of neighbouring channels begins in the bank, and then the bank's size. */
    private final int[] stretches;

    private final int factor;
    private final float sampleS;
    private final List<Section> sections = new ArrayList<>();
    private final Section[] drift;
    private final Section[] mains;
    private final Section[] fast;
    private final Section[] rhythm;
    private final Section[] theta;

    private final float[] frame;
    private final float[] sum;
    private final float[] lastSum;
    private final float[] wide;
    private final float[] clean;
    private final float[] band;
    private final float[] repeats;
    private final float[] mostRepeats;
    private final float[] rhythmTotal;
    private final float[] thetaTotal;
    private final float[] fastTotal;
    private final float[] humTotal;
    private int summed;
    private int measured;
    private boolean started;

    LevelMeter(int[] channels, double rateHz) {
        this.channels = channels;
        int count = channels.length;
        stretches = IntStream.rangeClosed(0, count)
                .filter(i -> i == 0 || i == count || channels[i] != channels[i - 1] + 1)
                .toArray();
        factor = Math.max(1, (int) (rateHz / WORKING_RATE_HZ));
        double hz = rateHz / factor;
        sampleS = (float) (1 / hz);
        // The input is a difference of sums, which has taken one of the high-pass's two zeros, and any offset with it.
        Biquad high = Butterworth.highPass(2, 4, hz).get(0);
        drift = chain(List.of(new Biquad(high.b0() / factor, -high.b0() / factor, 0, high.a1(), high.a2())), List.of());
        mains = chain(List.of(), notches(hz, MAINS_QUALITY, 50, 60));
        fast = chain(Butterworth.highPass(2, Math.min(70, hz / 4), hz), notches(hz, HARMONIC_QUALITY, 100, 120));
        rhythm = chain(Butterworth.lowPass(2, 30, hz), List.of(alphaDip(hz)));
        theta = chain(Butterworth.lowPass(2, 7, hz), List.of());
        frame = new float[count];
        sum = new float[count];
        lastSum = new float[count];
        wide = new float[count];
        clean = new float[count];
        band = new float[count];
        repeats = new float[count];
        mostRepeats = new float[count];
        rhythmTotal = new float[count];
        thetaTotal = new float[count];
        fastTotal = new float[count];
        humTotal = new float[count];
    }

    /** Takes the frame that begins at {@code offset}. The filters always run; the levels count it only if it is settled. */
    void append(float[] frames, int offset, boolean settled) {
        for (int i = 1; i < stretches.length; i++) {
            int from = stretches[i - 1];
            System.arraycopy(frames, offset + channels[from], frame, from, stretches[i] - from);
        }
        addFrame(settled);
    }

    /** Takes the last frame again, in place of a blanked one. */
    void bridge() {
        if (started) {
            addFrame(false);
        }
    }

    /** Starts as if the next sample had always been there. */
    void restart() {
        started = false;
        summed = 0;
        for (int i = 0; i < channels.length; i++) {
            clear(i);
        }
    }

    /** Gives the levels of the bank's channel {@code i} since {@link #beginTick}. */
    void read(int i, Levels levels) {
        float share = 1f / measured;
        levels.rhythmUv = rhythmTotal[i] * share;
        levels.thetaUv = thetaTotal[i] * share;
        levels.fastUv = fastTotal[i] * share;
        levels.humUv = humTotal[i] * share;
        levels.stillS = (mostRepeats[i] + 1) * sampleS;
        if (!Float.isFinite(levels.rhythmUv + levels.thetaUv + levels.fastUv + levels.humUv)) {
            levels.stillS = Float.POSITIVE_INFINITY;
            clear(i);
        }
    }

    void beginTick() {
        measured = 0;
        Arrays.fill(mostRepeats, 0);
        Arrays.fill(rhythmTotal, 0);
        Arrays.fill(thetaTotal, 0);
        Arrays.fill(fastTotal, 0);
        Arrays.fill(humTotal, 0);
    }

    private void addFrame(boolean settled) {
        if (summed == 0) {
            System.arraycopy(frame, 0, sum, 0, sum.length);
        } else {
            for (int i = 0; i < sum.length; i++) {
                sum[i] += frame[i];
            }
        }
        if (++summed == factor) {
            summed = 0;
            filter(settled);
        }
    }

    private void filter(boolean settled) {
        subtract(sum, started ? lastSum : sum, band);
        System.arraycopy(sum, 0, lastSum, 0, sum.length);
        started = true;
        if (settled) {
            countRepeats(band);
        } else {
            Arrays.fill(repeats, 0);
        }
        apply(drift, band, wide);
        apply(mains, wide, clean);
        subtract(wide, clean, band);
        total(band, humTotal, settled);
        apply(fast, clean, band);
        total(band, fastTotal, settled);
        apply(rhythm, clean, band);
        total(band, rhythmTotal, settled);
        apply(theta, band, band);
        total(band, thetaTotal, settled);
        measured += settled ? 1 : 0;
    }

    private void countRepeats(float[] changes) {
        for (int i = 0; i < repeats.length; i++) {
            float unchanged = Math.max(0f, 1f - Math.abs(changes[i]) * HUGE);
            float run = (repeats[i] + 1f) * unchanged;
            repeats[i] = run;
            mostRepeats[i] = Math.max(mostRepeats[i], run);
        }
    }

    private void clear(int channel) {
        repeats[channel] = 0;
        for (int i = 0; i < sections.size(); i++) {
            sections.get(i).clear(channel);
        }
    }

    private static void subtract(float[] from, float[] taken, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = from[i] - taken[i];
        }
    }

    private static void total(float[] row, float[] totals, boolean settled) {
        if (settled) {
            for (int i = 0; i < totals.length; i++) {
                totals[i] += Math.abs(row[i]);
            }
        }
    }

    private static void apply(Section[] chain, float[] in, float[] out) {
        for (int i = 0; i < chain.length; i++) {
            chain[i].apply(i == 0 ? in : out, out);
        }
    }

    private Section[] chain(List<Biquad> pass, List<Biquad> stops) {
        int first = sections.size();
        pass.forEach(design -> sections.add(new Section(design, channels.length)));
        stops.forEach(design -> sections.add(new Section(design, channels.length)));
        return sections.subList(first, sections.size()).toArray(Section[]::new);
    }

    private static List<Biquad> notches(double rateHz, double quality, double... hz) {
        return Arrays.stream(hz)
                .filter(each -> each < 0.49 * rateHz)
                .mapToObj(each -> Biquad.notch(each, quality, rateHz))
                .toList();
    }

    /** A wide notch at 10 Hz, mixed with its own input. */
    private static Biquad alphaDip(double rateHz) {
        Biquad notch = Biquad.notch(10, 1, rateHz);
        double depth = 1 - ALPHA_SHARE;
        return new Biquad(
                depth * notch.b0() + ALPHA_SHARE,
                depth * notch.b1() + ALPHA_SHARE * notch.a1(),
                depth * notch.b2() + ALPHA_SHARE * notch.a2(),
                notch.a1(),
                notch.a2());
    }
}
