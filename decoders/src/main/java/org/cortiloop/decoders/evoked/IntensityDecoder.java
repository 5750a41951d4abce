package org.cortiloop.decoders.evoked;

import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;

/** One regression of a model, bound to the channels of a signal by name. It allocates nothing for a sweep. */
public final class IntensityDecoder {
    private final Regression regression;
    private final SweepShaper shaper;
    private final Contact[] contacts;
    private final int[] channels;
    private final int frameLength;
    private final float[] bins;
    private final float[] pattern;

    /** Throws {@link InputException} if the signal has another rate, or lacks a channel. */
    public IntensityDecoder(IntensityModel model, Regression regression, ChannelLayout layout) {
        Preprocessing steps = model.preprocessing();
        if (!layout.hasRate(steps.rateHz())) {
            throw new InputException("The model was trained at " + Words.number(steps.rateHz())
                    + " Hz, and this signal has " + Words.number(layout.rateHz()) + " Hz; train one at that rate.");
        }
        this.regression = regression;
        shaper = new SweepShaper(steps);
        contacts = regression.channels().stream().map(model::contact).toArray(Contact[]::new);
        channels = regression.channels().stream()
                .map(ChannelLayout::plain)
                .mapToInt(layout::indexOf)
                .toArray();
        frameLength = layout.count();
        bins = new float[steps.bins()];
        pattern = new float[channels.length * bins.length];
    }

    /** The intensity that evokes the response in these frames, or NaN if the sweep is rejected by its variance. */
    public double decode(float[] epoch) {
        for (int i = 0; i < channels.length; i++) {
            if (!contacts[i].accepts(shaper.shape(epoch, frameLength, channels[i], bins))) {
                return Double.NaN;
            }
            System.arraycopy(bins, 0, pattern, i * bins.length, bins.length);
        }
        return regression.svr().predict(pattern);
    }

    /** Whether the sweep just decoded resembles those of training. If not, the answer means little. */
    public boolean wasFamiliar() {
        return regression.svr().distanceTo(pattern) <= regression.reachUv();
    }
}
