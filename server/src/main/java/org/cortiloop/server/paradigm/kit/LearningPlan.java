package org.cortiloop.server.paradigm.kit;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.decoders.classify.Labelling;
import org.cortiloop.decoders.control.ClassifierSettings;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.decoders.learning.OnlineDiscriminant;
import org.cortiloop.decoders.linear.LinearRule;
import org.cortiloop.decoders.tangent.TangentModel;
import org.cortiloop.decoders.tangent.TangentSpace;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelKind;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.ScalpSite;
import org.cortiloop.server.engine.trials.Mains;
import org.jspecify.annotations.Nullable;

/** The features that a learning decoder learns from: those of a model, or what {@code train tangent} would take of a signal. */
public record LearningPlan(Inputs inputs, List<Band> bands, List<Double> notchHz, double shrinkage, double recentreS) {
    /** High gamma follows movement so closely that a longer window adds more lag than it takes away noise. */
    public static final double SHORTEST_WINDOW_MS = 500;

    private static final double WINDOW_MS = 1000;
    public static final double STEP_MS = 40;

    private static final List<Band> RHYTHMS = List.of(new Band(8, 13), new Band(13, 20), new Band(20, 30));
    private static final double SHRINKAGE = 0.02, RECENTRE_S = 60;
    private static final double RATE_OVER_HIGHEST = 4;

    /** The filters are fixed before a sample has come, so they keep clear of either. */
    private static final Mains MAINS = new Mains(List.of(50.0, 60.0));

    /** Mains this far above the highest band still leaks into it. */
    private static final double NOTCH_REACH = 1.15;

    /** Channels of unknown kind count as intracranial from here on. Headsets that do not name their sites are slower. */
    private static final double LEAST_INTRACRANIAL_RATE_HZ = 500;

    /** Fewer channels share too much of one rhythm for their mean to be a reference. */
    private static final int LEAST_FOR_AVERAGE = 8;

    /** A headset with fewer channels on the strip needs their neighbours too. */
    private static final int LEAST_ON_STRIP = 3;

    /** Of a protocol that learns, and the model that it names, if any. Throws {@link InputException} if they do not suit the signal. */
    public static LearningPlan of(
            ClassifierSettings settings, SignalSettings signal, @Nullable Classifier model, ChannelLayout layout) {
        return model instanceof TangentModel tangent ? of(tangent, settings) : choose(settings, signal, layout);
    }

    /** The settings may still name the channels and bands with which the model began, and no others. */
    private static LearningPlan of(TangentModel model, ClassifierSettings settings) {
        if (settings.channels() != null
                && !spellings(settings.channels())
                        .equals(spellings(model.inputs().channels()))) {
            throw InputException.forKey(
                    "classifier.channels",
                    "The model reads " + Words.list(model.inputs().channels())
                            + ", and cannot carry on with others; remove classifier.channels or the model.");
        }
        if (settings.bandsHz() != null && !bandsOf(settings.bandsHz()).equals(model.bands())) {
            throw InputException.forKey(
                    "classifier.bandsHz",
                    "The model has other bands, and cannot carry on with these; remove classifier.bandsHz or the model.");
        }
        LearningPlan plan =
                new LearningPlan(model.inputs(), model.bands(), model.notchHz(), model.shrinkage(), model.recentreS());
        plan.requireSize("classifier.model", "train it again with --max-channels %d");
        return plan;
    }

    private static LearningPlan choose(ClassifierSettings settings, SignalSettings signal, ChannelLayout layout) {
        List<String> named = settings.channels();
        List<String> channels = named == null
                ? usualChannels(layout, signal.badChannels())
                : named.stream()
                        .map(name -> layout.plainName(layout.indexOf(name)))
                        .distinct()
                        .toList();
        if (channels.isEmpty()) {
            throw InputException.forKey(
                    "classifier.channels",
                    "No good brain channel is left to learn from, or none near the motor strip; name some under classifier.channels.");
        }
        List<List<Double>> bandsHz = settings.bandsHz();
        List<Band> bands = bandsHz == null ? usualBands(layout, channels) : bandsOf(bandsHz);
        double highestHz = bands.stream().mapToDouble(Band::highHz).max().orElseThrow();
        Inputs inputs = new Inputs(
                layout.rateHz(),
                channels,
                channels.size() < LEAST_FOR_AVERAGE ? List.of() : channels,
                (int) Math.max(1, layout.rateHz() / (RATE_OVER_HIGHEST * highestHz)),
                highestHz > Mains.HIGH_GAMMA.lowHz() ? SHORTEST_WINDOW_MS : WINDOW_MS,
                STEP_MS,
                false);
        inputs.requireBelowNyquist(highestHz);
        List<Double> notchHz = highestHz > Mains.HIGH_GAMMA.lowHz()
                ? MAINS.multiplesUpTo(Math.min(NOTCH_REACH * highestHz, 0.49 * inputs.rowRateHz()))
                : List.of();
        LearningPlan plan = new LearningPlan(inputs, bands, notchHz, SHRINKAGE, RECENTRE_S);
        plan.requireSize("classifier.channels", "name at most %d over the motor cortex under classifier.channels");
        return plan;
    }

    public int featureCount() {
        return TangentSpace.featureCount(inputs.channels().size(), bands.size());
    }

    public List<List<Biquad>> banks() {
        return TangentModel.banks(inputs, bands, notchHz);
    }

    public TangentSpace untrainedSpace() {
        return TangentSpace.untrained(inputs, bands.size(), shrinkage, recentreS);
    }

    public TangentModel model(Labelling labelling, double[][][] centres, LinearRule rule, boolean simulated) {
        Inputs marked = new Inputs(
                inputs.rateHz(),
                inputs.channels(),
                inputs.reference(),
                inputs.decimation(),
                inputs.windowMs(),
                inputs.stepMs(),
                inputs.simulated() || simulated);
        return new TangentModel(labelling, marked, bands, notchHz, shrinkage, centres, recentreS, rule);
    }

    /** For people. */
    public String describe() {
        return Words.list(inputs.channels()) + " at "
                + Words.list(bands.stream().map(Band::label).toList());
    }

    /** The advice takes the number of channels that would fit. */
    private void requireSize(String key, String advice) {
        int fitting = 0;
        while (TangentSpace.featureCount(fitting + 1, bands.size()) <= OnlineDiscriminant.MOST_FEATURES) {
            fitting++;
        }
        if (inputs.channels().size() > fitting) {
            throw InputException.forKey(
                    key,
                    "A session can learn from " + OnlineDiscriminant.MOST_FEATURES + " features, and "
                            + inputs.channels().size() + " channels in " + bands.size() + " bands give more; "
                            + String.format(Locale.ROOT, advice, fitting) + ".");
        }
    }

    /** On a cap only the motor strip, so that seeing the cue or the hand cannot pass for control. */
    private static List<String> usualChannels(ChannelLayout layout, List<String> badChannels) {
        List<String> good = new ArrayList<>(layout.plainNames(Channel::isGoodBrain));
        badChannels.forEach(name -> good.remove(layout.plainName(layout.indexOf(name))));
        if (!ScalpSite.isCap(layout)) {
            return good;
        }
        List<String> strip = sitesOf(good, ScalpSite::isSensorimotor);
        return strip.size() >= LEAST_ON_STRIP
                ? strip
                : sitesOf(good, site -> site.isSensorimotor() || site.bordersSensorimotor());
    }

    private static Set<String> spellings(List<String> names) {
        return names.stream()
                .map(name -> ChannelLayout.plain(name).toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
    }

    private static List<Band> bandsOf(List<List<Double>> bandsHz) {
        return bandsHz.stream().map(band -> new Band(band.get(0), band.get(1))).toList();
    }

    private static List<String> sitesOf(List<String> names, Predicate<ScalpSite> wanted) {
        return names.stream()
                .filter(name -> ScalpSite.of(name).filter(wanted).isPresent())
                .toList();
    }

    private static List<Band> usualBands(ChannelLayout layout, List<String> channels) {
        boolean intracranial = channels.stream()
                .map(name -> layout.channels().get(layout.indexOf(name)).kind())
                .allMatch(kind -> kind == ChannelKind.INTRACRANIAL
                        || (kind == ChannelKind.BRAIN && layout.rateHz() >= LEAST_INTRACRANIAL_RATE_HZ));
        return intracranial
                ? Stream.concat(RHYTHMS.stream(), MAINS.highGammaBands(layout.rateHz()).stream())
                        .toList()
                : RHYTHMS;
    }
}
