package org.cortiloop.decoders.erp;

import java.util.List;
import java.util.stream.DoubleStream;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.dsp.filter.Butterworth;
import org.cortiloop.dsp.filter.Montage;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;

/**
 * How the signal after a flash becomes features: the means of equal bins, by channel and then by bin.
 *
 * @param averageReference whether the mean of these channels is taken from each
 * @param highPassHz 0 for none, like {@code lowPassHz}
 */
public record Epoching(
        List<String> channels,
        double rateHz,
        boolean averageReference,
        double highPassHz,
        double lowPassHz,
        int binSamples,
        int bins) {
    /** Steeper filters delay and ring more, and classify no better. */
    private static final int FILTER_ORDER = 2;

    private static final double LONGEST_EPOCH_S = 10;

    /** Of the rate. Below it, a filter's pole rounds to 1, and its output is NaN. */
    private static final double LOWEST_CORNER_SHARE = 1e-7;

    public Epoching {
        if (channels.isEmpty()
                || binSamples < 1
                || bins < 1
                || !((double) bins * binSamples <= LONGEST_EPOCH_S * rateHz)
                || !(Math.min(highPassHz, lowPassHz) >= 0 && Math.max(highPassHz, lowPassHz) < rateHz / 2)
                || rateHz > ChannelLayout.MAX_RATE_HZ) {
            throw new IllegalArgumentException("No epoch can be cut like this");
        }
        if (DoubleStream.of(highPassHz, lowPassHz).anyMatch(hz -> hz > 0 && hz < LOWEST_CORNER_SHARE * rateHz)) {
            throw new InputException(
                    "A filter's corner is too low for this rate; raise it in --band-hz, or write 0 for none.");
        }
    }

    public int epochSamples() {
        return bins * binSamples;
    }

    public int featureCount() {
        return channels.size() * bins;
    }

    /**
     * Binds the channels by name, and keeps {@code capacity} samples of them.
     *
     * @throws InputException if a channel is missing or the rate is another
     */
    public EpochStream open(ChannelLayout layout, QualityWatch.Limits limits, int capacity) {
        if (!layout.hasRate(rateHz)) {
            throw new InputException("The model is for a sampling rate of " + Words.number(rateHz)
                    + " Hz, and this signal has " + Words.number(layout.rateHz())
                    + " Hz; use that rate, or train a model at this one.");
        }
        int[] bound = channels.stream().mapToInt(name -> bind(layout, name)).toArray();
        List<Biquad> sections = Butterworth.bandPass(FILTER_ORDER, highPassHz, lowPassHz, rateHz);
        Montage montage =
                new Montage(layout.count(), bound, averageReference ? bound : new int[0], new int[bound.length][0]);
        return new EpochStream(layout, null, montage, sections, limits, capacity);
    }

    /** Fills in the features of a sound epoch. */
    public void cut(EpochStream stream, long onset, double[] features) {
        for (int channel = 0; channel < channels.size(); channel++) {
            for (int bin = 0; bin < bins; bin++) {
                features[channel * bins + bin] =
                        stream.sum(channel, onset + (long) bin * binSamples, binSamples) / binSamples;
            }
        }
    }

    private static int bind(ChannelLayout layout, String name) {
        try {
            return layout.indexOf(name);
        } catch (InputException e) {
            throw InputException.forValue(name, "The model needs channel " + name + ". " + e.getMessage());
        }
    }
}
