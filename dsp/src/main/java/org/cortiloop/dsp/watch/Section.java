package org.cortiloop.dsp.watch;

import org.cortiloop.dsp.filter.Biquad;

/** A second-order section on a row of channels. Single precision is ample for levels, and fills a vector with twice as many. */
final class Section {
    /** Keeps the state of a silent channel out of the subnormal numbers, which are very slow. */
    private static final float BIAS = 1e-12f;

    private final Biquad design;
    private final float[] first;
    private final float[] second;

    Section(Biquad design, int channels) {
        this.design = design;
        first = new float[channels];
        second = new float[channels];
    }

    /** Takes one sample of every channel. The two rows may be the same array. */
    void apply(float[] in, float[] out) {
        float b0 = (float) design.b0();
        float b1 = (float) design.b1();
        float b2 = (float) design.b2();
        float a1 = (float) design.a1();
        float a2 = (float) design.a2();
        for (int i = 0; i < first.length; i++) {
            float x = in[i] + BIAS;
            float y = x * b0 + first[i];
            first[i] = (x * b1 + second[i]) - y * a1;
            second[i] = x * b2 - y * a2;
            out[i] = y;
        }
    }

    void clear(int channel) {
        first[channel] = 0;
        second[channel] = 0;
    }
}
