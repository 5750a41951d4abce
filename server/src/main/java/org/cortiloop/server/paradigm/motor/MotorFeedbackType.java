package org.cortiloop.server.paradigm.motor;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.control.ClassifierSettings;
import org.cortiloop.decoders.features.FeatureSettings;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.decoders.tangent.TangentModel;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.protocol.Appearance;
import org.cortiloop.server.engine.protocol.Appearance.Panel;
import org.cortiloop.server.engine.protocol.Appearance.Phase;
import org.cortiloop.server.engine.protocol.Appearance.Picture;
import org.cortiloop.server.engine.protocol.Appearance.Preset;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.CuedByMarkers;
import org.cortiloop.server.engine.protocol.ParadigmType;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.Stimulating;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.engine.report.ReportKind;
import org.cortiloop.server.paradigm.kit.ClassifierParadigmType;
import org.cortiloop.server.paradigm.kit.LearningPlan;
import org.jspecify.annotations.Nullable;

/** Registers the {@code motor-feedback} paradigm. */
public final class MotorFeedbackType extends ClassifierParadigmType<MotorSettings>
        implements CuedByMarkers<MotorSettings>, Stimulating<MotorSettings> {

    /** Close to the most features that a session can learn from, and a solve in nearly every step. */
    private static final String LEARNING = """
            classifier:
              learn: tangent
              channels: [G26, G27, G28, G29, G30, G31, G34, G35, G36, G37, G38, G39, G42, G43, G44, G45, G46]
              bandsHz: [[8, 13], [13, 20], [20, 30], [70, 95], [125, 145], [155, 175]]
            trials: {count: 1000000, moveS: 3, restS: 3.5}
            """;

    /** Each file is read once, as its classifier is. */
    private final Map<Path, Optional<Learner.State>> learnerStates = new ConcurrentHashMap<>();

    @Override
    public String name() {
        return CommonSettings.DEFAULT_PARADIGM;
    }

    @Override
    public Class<MotorSettings> settingsType() {
        return MotorSettings.class;
    }

    @Override
    public Appearance appearance() {
        return new Appearance(
                "Feedback",
                List.of(Phase.MOVE, Phase.REST),
                Picture.HAND,
                Set.of(Panel.CONTROL, Panel.TRIALS),
                ReportKind.PROGRESS,
                List.of("trials", "features", "classifier", "feedback"),
                List.of(
                        scalpPreset("right", "C3"),
                        scalpPreset("left", "C4"),
                        new Preset(
                                "learning",
                                "Feedback that learns",
                                "Needs no calibration; the hand opens from the third trial.",
                                """
                        classifier: {learn: tangent}
                        trials: {count: 15}
                        feedback: {falseRateAtRest: 0.1}
                        """),
                        new Preset(
                                "practice",
                                "Practice",
                                "Feedback with a simulated patient; needs no amplifier.",
                                """
                        amplifier: {driver: simulated}
                        signal: {reference: average}
                        features: {channels: [G36, G37], bandsHz: [[18, 22]]}
                        """)));
    }

    @Override
    public Paradigm create(CommonSettings common, MotorSettings settings, ChannelLayout layout, Numerics numerics) {
        return new MotorFeedback(
                common, settings, classifierOf(settings), learnerOf(common, settings, layout), layout, numerics);
    }

    @Override
    public Protocol complete(Protocol protocol) {
        return RestCalibration.measure(protocol, classifierOf((MotorSettings) protocol.settings()));
    }

    @Override
    public List<String> requiredMarkers(MotorSettings settings) {
        return settings.trials().markers();
    }

    @Override
    public List<String> namedChannels(MotorSettings settings) {
        FeatureSettings features = settings.classifier().weighsFeatures() ? settings.features() : null;
        List<String> learnt = Objects.requireNonNullElse(settings.classifier().channels(), List.of());
        return Stream.concat(
                        features == null || features.allChannels() ? learnt.stream() : features.channels().stream(),
                        super.namedChannels(settings).stream())
                .toList();
    }

    @Override
    public @Nullable Path modelFile(MotorSettings settings) {
        return settings.classifier().model();
    }

    @Override
    protected SignalSettings signalOf(MotorSettings settings) {
        return settings.signal();
    }

    @Override
    public String usualModelKind() {
        return "tangent";
    }

    @Override
    public boolean needsModel() {
        return false;
    }

    @Override
    public String calibrationProtocol() {
        return """
                participant: simulated
                signal: {reference: average}
                features: {channels: [G36, G37], bandsHz: [[18, 22]]}
                trials: {count: 12, restS: 4}
                """;
    }

    @Override
    public boolean learnsFrom(ParadigmType<?> other) {
        return super.learnsFrom(other) || other.appearance().report().equals(ReportKind.SCREENING);
    }

    /** What was set or measured for another decoder stays behind, and so do a screening's trials. */
    @Override
    public Protocol withModel(Protocol protocol, Path model) {
        Protocol next = protocol.withValue("signal.derived", null)
                .withValue("signal.alignment", null)
                .withValue("classifier", Map.of("model", model.toAbsolutePath().toString()))
                .without("features")
                .withValue("feedback.restThresholdSd", null);
        return protocol.paradigmType().name().equals(name())
                ? next
                : next.without("trials").withValue("paradigm", name());
    }

    @Override
    public String stimulationOutlook(StimulationSettings stimulation, MotorSettings settings) {
        Classifier model = classifierOf(settings);
        if (!settings.classifier().weighsFeatures() && !stimulation.policy().followsDecoder()) {
            throw InputException.forKey(
                    "stimulation.policy",
                    "That stimulation.policy follows a band's power, which classifier."
                            + (model != null ? "model" : "learn") + " replaces;" + " choose while-on or on-onset.");
        }
        return StimulationPolicy.outlook(
                stimulation, triggeringWindowMs(settings).orElseThrow());
    }

    @Override
    public OptionalDouble triggeringWindowMs(MotorSettings settings) {
        Classifier model = classifierOf(settings);
        return OptionalDouble.of(
                model != null
                        ? model.inputs().windowMs()
                        : settings.classifier().weighsFeatures()
                                ? Objects.requireNonNull(settings.features()).windowMs()
                                : LearningPlan.SHORTEST_WINDOW_MS);
    }

    @Override
    public String demoProtocol() {
        return """
                participant: simulated
                signal: {reference: average}
                features: {channels: [G36, G37], bandsHz: [[18, 22]]}
                trials: {count: 30}
                """;
    }

    @Override
    public Optional<String> demoHint() {
        return Optional.of("The first trial only calibrates; the hand moves from the second on.");
    }

    @Override
    public List<String> rehearsals() {
        return List.of("""
                signal: {reference: laplacian, gridColumns: 8, badChannels: [G9], decimateToHz: 160, highPassHz: 1, notchHz: [50]}
                features: {channels: [G1, G2, G3], bandsHz: [[18, 22]], scale: amplitude, order: 15, stepMs: 31}
                trials: {moveMarkers: [S1], restMarkers: [S2]}
                """, """
                features: {channels: [G1, G2, G3, G4, G5, G6, G7, G8, G9], bandsHz: [[8, 12], [18, 22]]}
                trials: {count: 20, moveS: 1, restS: 1.5}
                feedback: {falseRateAtRest: 0.1}
                stimulation:
                  stimulator: {driver: simulated, loadMs: 0}
                  electrode: {output: 1, diameterMm: 4}
                  pulse: {amplitudeMa: 1, phaseUs: 100}
                  rateHz: 5
                  falseRateAtRest: 0.5
                  limits: {maxAmplitudeMa: 1, maxRateHz: 100, maxSessionChargeUc: 1000}
                """, """
                signal: {reference: average}
                features: {channels: all, bandsHz: [[18, 22], [130, 145]]}
                trials: {count: 1000000, moveS: 1, restS: 1.5}
                """);
    }

    @Override
    public List<String> rehearsalsFor(Protocol real) {
        ClassifierSettings classifier = ((MotorSettings) real.settings()).classifier();
        return classifier.learn() == null || classifier.model() != null
                ? rehearsals()
                : Stream.concat(rehearsals().stream(), Stream.of("""
                        classifier: {learn: tangent, channels: [G28, G29, G35, G36, G37, G38, G44, G45]}
                        trials: {count: 1000000, moveS: 1, restS: 1.5}
                        """)).toList();
    }

    @Override
    public Map<String, String> gatedProtocols() {
        return Map.of("learning", LEARNING);
    }

    private @Nullable Learner learnerOf(CommonSettings common, MotorSettings settings, ChannelLayout layout) {
        Path file = modelFile(settings);
        if (settings.classifier().learn() == null) {
            return null;
        }
        if (file == null) {
            return new Learner(settings, common.feedback(), null, null, layout);
        }
        if (!(classifierOf(settings) instanceof TangentModel model)) {
            throw InputException.forKey(
                    MODEL_KEY,
                    "classifier.learn carries on only from a model of kind 'tangent'; name one, or remove either key.");
        }
        Optional<Learner.State> state =
                learnerStates.computeIfAbsent(file, path -> ModelFile.open(path).learning(Learner.State.class));
        return new Learner(settings, common.feedback(), model, state.orElse(null), layout);
    }

    private static Preset scalpPreset(String side, String channel) {
        return new Preset(
                side + "-hand",
                "Feedback, " + side + " hand",
                "Beta power at " + channel + " opens the hand.",
                """
                signal: {reference: average}
                features: {channels: [CHANNEL], bandsHz: [[18, 22]]}
                feedback: {player: {hand: SIDE}}
                """.replace("CHANNEL", channel).replace("SIDE", side));
    }
}
