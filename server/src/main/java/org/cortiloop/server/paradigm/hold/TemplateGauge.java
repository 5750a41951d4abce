package org.cortiloop.server.paradigm.hold;

import java.util.Arrays;
import org.cortiloop.decoders.evoked.Preprocessing;
import org.cortiloop.decoders.evoked.SweepShaper;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.statistics.Vectors;

/** Averages a run's first responses into a template, and measures each later one by its projection on that. */
final class TemplateGauge implements ResponseGauge {
    /** What a sweep may hold besides the template: so many times the noise, and this share of the template's energy. */
    private static final double MOST_NOISE = 6, MOST_CHANGE = 0.25;

    /** Of one sweep's noise. Ten sweeps of noise alone leave about a tenth. */
    private static final double LEAST_TEMPLATE = 0.5;

    private final HoldSettings hold;
    private final Preprocessing preprocessing;
    private final SweepShaper shaper;
    private final int[] channels;
    private final int frameLength;
    private final float[] bins;
    private final double[] sums;
    private final double[] pattern;
    private double squares;
    private int learnt;

    TemplateGauge(HoldSettings hold, ChannelLayout layout) {
        this.hold = hold;
        preprocessing = Preprocessing.suiting(
                layout.rateHz(),
                Integer.MAX_VALUE,
                Integer.MAX_VALUE,
                new Preprocessing.Wishes(null, null, null, hold.notchHz()));
        shaper = new SweepShaper(preprocessing);
        channels = hold.channels().stream().mapToInt(layout::indexOf).toArray();
        frameLength = layout.count();
        bins = new float[preprocessing.bins()];
        sums = new double[channels.length * bins.length];
        pattern = new double[sums.length];
    }

    @Override
    public Preprocessing preprocessing() {
        return preprocessing;
    }

    @Override
    public void reset() {
        Arrays.fill(sums, 0);
        squares = 0;
        learnt = 0;
    }

    /** While it learns, every response is on target. If the template proves too weak, no later one is trusted. */
    @Override
    public double measure(float[] epoch) {
        if (!shape(epoch)) {
            return Double.NaN;
        }
        double own = Vectors.dot(pattern, pattern);
        if (learnt < hold.calibrationPulses()) {
            for (int i = 0; i < sums.length; i++) {
                sums[i] += pattern[i];
            }
            squares += own;
            learnt++;
            return hold.targetMa();
        }
        double mean = Vectors.dot(sums, sums) / learnt / learnt;
        double noise = (squares - learnt * mean) / (learnt - 1);
        // The noise left in the mean would make every response look too small, and so call for more current.
        double template = mean - noise / learnt;
        double overlap = Vectors.dot(pattern, sums) / learnt;
        boolean alike = own - overlap * overlap / mean <= MOST_NOISE * noise + MOST_CHANGE * template;
        return template > LEAST_TEMPLATE * noise && alike ? overlap / template * hold.targetMa() : Double.NaN;
    }

    private boolean shape(float[] epoch) {
        for (int i = 0; i < channels.length; i++) {
            if (!(shaper.shape(epoch, frameLength, channels[i], bins) > 0)) {
                return false;
            }
            for (int bin = 0; bin < bins.length; bin++) {
                pattern[i * bins.length + bin] = bins[bin];
            }
        }
        return true;
    }
}
