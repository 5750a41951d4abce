package org.cortiloop.decoders.tangent;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.decoders.classify.Labelling;
import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.decoders.classify.WindowScorer;
import org.cortiloop.decoders.features.FilteredWindows;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.decoders.linear.LinearRule;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.dsp.filter.Butterworth;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;

/**
 * What {@code tangent} learns: a linear rule on the features of a {@link TangentSpace}.
 *
 * @param notchHz the mains and its multiples, which are kept out of the bands near them
 * @param shrinkage the share of each covariance that is replaced by its mean variance
 * @param centres the training's mean covariance in each band
 * @param recentreS over how long the centres follow the signal; 0 for not at all
 */
public record TangentModel(
        Labelling labelling,
        Inputs inputs,
        List<Band> bands,
        List<Double> notchHz,
        double shrinkage,
        double[][][] centres,
        double recentreS,
        LinearRule rule)
        implements Classifier {
    public static final int VERSION = 2;
    private static final int FILTER_ORDER = 4;
    private static final double NOTCH_QUALITY = 30;

    public TangentModel {
        int size = inputs.channels().size();
        boolean square = Arrays.stream(centres)
                .allMatch(
                        centre -> centre.length == size && Arrays.stream(centre).allMatch(row -> row.length == size));
        if (!square
                || centres.length != bands.size()
                || rule.weights().length != TangentSpace.featureCount(size, bands.size())) {
            throw new InputException("The model's weights do not fit its channels and bands.");
        }
        if (bands.isEmpty()
                || !(shrinkage > 0 && shrinkage <= 1 && recentreS >= 0)
                || !bands.stream().allMatch(band -> band.lowHz() > 0 && band.lowHz() < band.highHz())) {
            throw new InputException("The model's bands, shrinkage or re-centring are out of range.");
        }
        bands.forEach(band -> inputs.requireBelowNyquist(band.highHz()));
        inputs.requireNotches(notchHz);
    }

    /** Version 1 had no notches. */
    public static TangentModel read(ModelFile file, String kind) {
        return file.read(kind, VERSION, TangentModel.class, first -> first.putArray("notchHz"));
    }

    /** A causal filter for each band. An octave away, the band's own slope does as well as a notch. */
    public static List<List<Biquad>> banks(Inputs inputs, List<Band> bands, List<Double> notchHz) {
        return bands.stream()
                .map(band -> Stream.concat(
                                Butterworth.bandPass(FILTER_ORDER, band.lowHz(), band.highHz(), inputs.rowRateHz())
                                        .stream(),
                                notchHz.stream()
                                        .filter(hz -> hz > band.lowHz() / 2 && hz < 2 * band.highHz())
                                        .map(hz -> Biquad.notch(hz, NOTCH_QUALITY, inputs.rowRateHz())))
                        .toList())
                .toList();
    }

    /** A fresh one, at the training's centres. */
    public TangentSpace space() {
        return new TangentSpace(
                inputs, IntStream.range(0, inputs.channels().size()).toArray(), shrinkage, centres, recentreS);
    }

    @Override
    public Scorer bind(ChannelLayout layout, SignalSettings signal) {
        TangentSpace space = space();
        return new WindowScorer(inputs, banks(inputs, bands, notchHz), layout, signal, new WindowScorer.Function() {
            @Override
            public double score(FilteredWindows windows, boolean teaches) {
                space.take(windows, teaches);
                return rule.score(space.features());
            }

            @Override
            public void prepare() {
                space.prepare();
            }
        });
    }
}
