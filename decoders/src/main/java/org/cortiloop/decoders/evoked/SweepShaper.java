package org.cortiloop.decoders.evoked;

import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.dsp.filter.Butterworth;

/**
 * Turns one channel of an epoch into bins, the same way in training and live, without allocating. The filters run from
 * the epoch's end back to the window's start, so the artefact before it never enters them.
 */
public final class SweepShaper {
    private static final int ORDER = 2;

    /** Wide enough to settle within the epoch. */
    private static final double NOTCH_QUALITY = 10;

    private final Preprocessing steps;
    private final Biquad[] sections;
    private final int[] edges;
    private final double[] trace;

    public SweepShaper(Preprocessing steps) {
        this.steps = steps;
        List<Biquad> all = Butterworth.bandPass(ORDER, steps.highPassHz(), steps.lowPassHz(), steps.rateHz());
        if (steps.notchHz() > 0) {
            all.add(Biquad.notch(steps.notchHz(), NOTCH_QUALITY, steps.rateHz()));
        }
        sections = all.toArray(Biquad[]::new);
        edges = IntStream.rangeClosed(0, steps.bins())
                .map(bin -> steps.frameAt(bin == steps.bins() ? steps.toMs() : steps.binMs(bin)))
                .toArray();
        trace = new double[steps.epochSamples()];
    }

    /**
     * Fills in the bins, and returns the window's variance, which is NaN if a sample that matters is not finite.
     *
     * @param epoch whole frames of this length
     */
    public double shape(float[] epoch, int frameLength, int channel, float[] bins) {
        int first = edges[0];
        int end = sections.length == 0 ? edges[bins.length] : trace.length;
        // Counting from the last sample starts the filters as if the signal had always stood there.
        double last = epoch[(end - 1) * frameLength + channel];
        for (int t = first; t < end; t++) {
            trace[t] = epoch[t * frameLength + channel] - last;
        }
        for (Biquad section : sections) {
            filterBackwards(section, first);
        }
        double level = steps.highPassHz() > 0 ? 0 : last - baseline(epoch, frameLength, channel);
        double sum = 0;
        double squares = 0;
        for (int bin = 0; bin < bins.length; bin++) {
            double inBin = 0;
            for (int t = edges[bin]; t < edges[bin + 1]; t++) {
                inBin += trace[t];
                squares += trace[t] * trace[t];
            }
            bins[bin] = (float) (level + inBin / (edges[bin + 1] - edges[bin]));
            sum += inBin;
        }
        int count = edges[bins.length] - first;
        return Double.isFinite(level) ? Math.max(0, (squares - sum * sum / count) / count) : Double.NaN;
    }

    /** The mean before the pulse, short of the samples next to it. */
    public double baseline(float[] epoch, int frameLength, int channel) {
        int count = (steps.beforeSamples() + 1) / 2;
        double sum = 0;
        for (int t = 0; t < count; t++) {
            sum += epoch[t * frameLength + channel];
        }
        return count == 0 ? 0 : sum / count;
    }

    private void filterBackwards(Biquad section, int first) {
        double state1 = 0;
        double state2 = 0;
        for (int t = trace.length - 1; t >= first; t--) {
            double in = trace[t];
            double out = section.b0() * in + state1;
            state1 = section.b1() * in - section.a1() * out + state2;
            state2 = section.b2() * in - section.a2() * out;
            trace[t] = out;
        }
    }
}
