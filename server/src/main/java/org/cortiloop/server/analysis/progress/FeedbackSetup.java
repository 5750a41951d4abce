package org.cortiloop.server.analysis.progress;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.decoders.control.ClassifierSettings;
import org.cortiloop.decoders.features.FeatureSettings;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.filter.Montage;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.model.ClassifierKind;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.settings.SettingsWriter;
import org.cortiloop.server.paradigm.kit.ClassifierParadigmType;
import org.cortiloop.server.paradigm.kit.LearningPlan;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a motor-feedback protocol that the analysis needs.
 *
 * @param model the learned classifier that it names, if any
 */
record FeedbackSetup(Protocol protocol, @Nullable Classifier model) {
    FeedbackSetup(Protocol protocol) {
        this(
                protocol,
                Optional.ofNullable(protocol.models().get(ClassifierParadigmType.MODEL_KEY))
                        .map(ClassifierKind::open)
                        .orElse(null));
    }

    /** What was in force for a run, given one of its trials. Changes come between runs. */
    static FeedbackSetup at(Session session, TrialResult trial) {
        double sample = (trial.cueS() + trial.moveS() / 2) * session.layout().rateHz();
        long runStart = session.events().stream()
                .filter(event -> event.is(Event.START) && (double) event.sample() <= sample)
                .mapToLong(Event::sample)
                .max()
                .orElse(0);
        return new FeedbackSetup(session.protocol()
                .after(session.events().stream()
                        .filter(event -> event.arrived() <= runStart)
                        .toList()));
    }

    /** Equal for setups that decide alike, however many trials their runs have. */
    String key() {
        return protocol.withValue("feedback.player", null)
                .withValue("trials.count", null)
                .toYaml(null);
    }

    private boolean learns() {
        return ((ClassifierSettings) section("classifier")).learn() != null;
    }

    private FeatureSettings features() {
        return (FeatureSettings) section("features");
    }

    /** The channels that drove the feedback. */
    Montage montage(ChannelLayout layout) {
        SignalSettings signal = (SignalSettings) section("signal");
        if (model == null && !learns()) {
            return signal.montage(layout, features().channels());
        }
        Inputs inputs = model == null ? learningPlan(layout).inputs() : model.inputs();
        return inputs.signalFor(layout, signal).montage(layout, inputs.channels());
    }

    private LearningPlan learningPlan(ChannelLayout layout) {
        return LearningPlan.of(
                (ClassifierSettings) section("classifier"), (SignalSettings) section("signal"), model, layout);
    }

    double stepS() {
        return (model != null
                        ? model.inputs().stepMs()
                        : learns() ? LearningPlan.STEP_MS : features().stepMs())
                / 1000;
    }

    String describeFeatures(ChannelLayout layout) {
        if (learns()) {
            return "a tangent model that learns from " + learningPlan(layout).describe();
        }
        if (model != null) {
            Path file = Objects.requireNonNull(protocol.models().get(ClassifierParadigmType.MODEL_KEY));
            return "a trained " + ModelFile.open(file).kind() + " model on "
                    + Words.list(model.inputs().channels());
        }
        return Words.list(features().channels()) + " at "
                + Words.list(features().bandsHz().stream()
                        .map(band -> Words.number(band.get(0)) + "\u2013" + Words.number(band.get(1)))
                        .toList())
                + " Hz";
    }

    /** The same protocol on an endless schedule: its own, or for marker cues the usual lengths of these trials. */
    Protocol forRest(List<TrialResult> trials) {
        Map<String, Object> own = SettingsWriter.entriesOf(section("trials"));
        Protocol endless = protocol.with("trials.count", "1000000");
        if (List.of().equals(own.get("moveMarkers")) || trials.isEmpty()) {
            return endless.with("trials.restMarkers", "[]").with("trials.moveMarkers", "[]");
        }
        return forRest(List.of())
                .with("trials.moveS", usual(trials, TrialResult::moveS))
                .with("trials.restS", usual(trials, TrialResult::restS));
    }

    private static String usual(List<TrialResult> trials, ToDoubleFunction<TrialResult> seconds) {
        double median = Descriptive.median(trials.stream().mapToDouble(seconds).toArray());
        return Words.number(Math.min(3600, Math.max(0.1, Math.rint(10 * median) / 10)));
    }

    private Record section(String key) {
        return (Record) Objects.requireNonNull(
                SettingsWriter.entriesOf(protocol.settings()).get(key));
    }
}
