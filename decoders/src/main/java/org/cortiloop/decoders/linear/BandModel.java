package org.cortiloop.decoders.linear;

import java.util.Arrays;
import java.util.List;
import org.cortiloop.decoders.classify.BandPowerScorer;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.decoders.classify.Labelling;
import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.statistics.Indices;

/**
 * What {@code lda} and {@code svm} learn: a linear rule on the logarithms of Burg band powers.
 *
 * @param notchHz the mains and its multiples, on which the fit would spend its poles
 * @param rule its weights go by channel, and within a channel by band
 */
public record BandModel(
        Labelling labelling, Inputs inputs, List<Band> bands, List<Double> notchHz, int order, LinearRule rule)
        implements Classifier {
    public static final int VERSION = 2;

    public BandModel {
        if (rule.weights().length != inputs.channels().size() * bands.size() || order < 1 || order > 256) {
            throw new InputException("The model's weights do not fit its channels and bands.");
        }
        inputs.requireNotches(notchHz);
    }

    /** Version 1 had no notches. */
    public static BandModel read(ModelFile file, String kind) {
        return file.read(kind, VERSION, BandModel.class, first -> first.putArray("notchHz"));
    }

    @Override
    public Scorer bind(ChannelLayout layout, SignalSettings signal) {
        return BandPowerScorer.of(inputs, bands, notchHz, order, layout, signal, rule::score);
    }

    /** Without the channels that have no weight, which then cost no time, and cannot spoil a step unless they are the reference. */
    public BandModel pruned() {
        int width = bands.size();
        double[] weights = rule.weights();
        int[] used = Indices.where(
                inputs.channels().size(),
                channel -> Arrays.stream(weights, channel * width, (channel + 1) * width)
                        .anyMatch(weight -> weight != 0));
        if (used.length == 0) {
            return this;
        }
        double[] kept = Arrays.stream(used)
                .mapToObj(channel -> Arrays.copyOfRange(weights, channel * width, (channel + 1) * width))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        List<String> channels =
                Arrays.stream(used).mapToObj(inputs.channels()::get).toList();
        return new BandModel(
                labelling, inputs.withChannels(channels), bands, notchHz, order, new LinearRule(kept, rule.bias()));
    }
}
