package org.cortiloop.server.paradigm.speller;

import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import org.cortiloop.decoders.erp.EpochStream;
import org.cortiloop.decoders.erp.Epoching;
import org.cortiloop.decoders.erp.SpellerModel;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.server.paradigm.kit.WindowlessScorer;

/** A protocol's classifier, bound to a signal. It scores the epochs of flashes, and each step 0 if its frames are sound. */
final class EpochScorer extends WindowlessScorer {
    /** How long after its epoch a flash can still be scored. */
    private static final double SLACK_S = 4;

    /** So that a calibration sees whether what training will cut is sound. */
    private static final double CALIBRATION_EPOCH_MS = 800;

    private final EpochStream stream;
    private final int epochSamples;
    private final LongToDoubleFunction score;
    private long stepStart;

    /** @param score takes the onset of a sound epoch, and allocates nothing */
    private EpochScorer(EpochStream stream, int epochSamples, LongToDoubleFunction score) {
        super(USUAL_STEP_MS);
        this.stream = stream;
        this.epochSamples = epochSamples;
        this.score = score;
    }

    /** Throws {@link InputException} if the settings do not suit the layout. */
    static EpochScorer of(SpellerSettings settings, ChannelLayout layout) {
        requireSamplesIn(USUAL_STEP_MS, layout);
        return settings.classifier()
                .readModel()
                .map(model -> ofModel(model, settings.signal(), layout))
                .orElseGet(() -> settings.classifier().classifies()
                        ? ofWeights(settings.classifier(), settings.signal(), layout)
                        : none(settings.signal(), layout));
    }

    @Override
    public void append(float[] frames, int offset, int frameCount) {
        stream.append(frames, offset, frameCount);
    }

    @Override
    public boolean isSettling() {
        return stream.isSettling();
    }

    @Override
    public void restart() {
        stream.restart();
    }

    @Override
    public double endStep(boolean onTime) {
        if (!onTime) {
            // When frames come late, so may the screen's news, and a flash's place is in doubt.
            stream.spoilFrom(stepStart);
        }
        boolean sound = stream.isSound(stepStart, (int) (stream.sample() - stepStart));
        stepStart = stream.sample();
        return sound ? 0 : Double.NaN;
    }

    @Override
    public QualityWatch quality() {
        return stream.quality();
    }

    /** The onset counts from this scorer's first frame. */
    boolean hasEpochAt(long onset) {
        return stream.sample() >= onset + epochSamples;
    }

    /** NaN unless the epoch is sound. */
    double scoreAt(long onset) {
        return stream.isSound(onset, epochSamples) ? score.applyAsDouble(onset) : Double.NaN;
    }

    private static EpochScorer ofModel(SpellerModel model, SignalSettings signal, ChannelLayout layout) {
        Epoching epoching = model.epoching();
        EpochStream stream = epoching.open(layout, signal.qualityLimits(), capacity(epoching.epochSamples(), layout));
        for (String bad : signal.badChannels()) {
            if (epoching.channels().stream().anyMatch(name -> layout.indexOf(name) == layout.indexOf(bad))) {
                throw InputException.forKey(
                        "signal.badChannels",
                        "The model needs channel " + bad
                                + ", which is among signal.badChannels; train it again with --channels that leave it out.");
            }
        }
        double[] features = new double[epoching.featureCount()];
        return new EpochScorer(stream, epoching.epochSamples(), onset -> {
            epoching.cut(stream, onset, features);
            return model.score(features);
        });
    }

    private static EpochScorer ofWeights(ScorerSettings classifier, SignalSettings signal, ChannelLayout layout) {
        List<ScorerSettings.Weight> given = classifier.weights();
        List<String> names = classifier.channels();
        int[] channels =
                given.stream().mapToInt(one -> names.indexOf(one.channel())).toArray();
        int[] firsts =
                given.stream().mapToInt(one -> one.firstSample(layout.rateHz())).toArray();
        int[] counts = given.stream().mapToInt(ScorerSettings.Weight::samples).toArray();
        double[] weights =
                given.stream().mapToDouble(ScorerSettings.Weight::weight).toArray();
        int reach = IntStream.range(0, firsts.length)
                .map(i -> firsts[i] + counts[i])
                .max()
                .orElseThrow();
        Double epochMs = classifier.epochMs();
        int epochSamples = epochMs == null ? reach : samplesOf(epochMs, layout);
        if (reach > epochSamples) {
            throw InputException.forKey(
                    "classifier.weights",
                    "classifier.weights reach " + reach + " samples past the flash, and the epoch has " + epochSamples
                            + "; raise classifier.epochMs.");
        }
        EpochStream stream = EpochStream.of(layout, signal, names, capacity(epochSamples, layout));
        return new EpochScorer(stream, epochSamples, onset -> {
            double sum = 0;
            for (int i = 0; i < weights.length; i++) {
                sum += weights[i] * stream.sum(channels[i], onset + firsts[i], counts[i]);
            }
            return sum;
        });
    }

    private static EpochScorer none(SignalSettings signal, ChannelLayout layout) {
        int epochSamples = samplesOf(CALIBRATION_EPOCH_MS, layout);
        return new EpochScorer(
                EpochStream.watching(layout, signal, capacity(epochSamples, layout)), epochSamples, any -> 0);
    }

    private static int samplesOf(double ms, ChannelLayout layout) {
        return (int) StepClock.samplesCovering(ms / 1000, layout.rateHz());
    }

    private static int capacity(int epochSamples, ChannelLayout layout) {
        return epochSamples + samplesOf(1000 * SLACK_S, layout);
    }
}
