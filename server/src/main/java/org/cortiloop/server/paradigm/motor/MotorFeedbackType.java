package org.cortiloop.server.paradigm.motor;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.features.FeatureSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.Learning;
import org.cortiloop.server.engine.protocol.ParadigmType;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.paradigm.kit.Classifiers;
import org.jspecify.annotations.Nullable;

/** Registers the {@code motor-feedback} paradigm. */
public final class MotorFeedbackType implements ParadigmType<MotorSettings> {
    private final Classifiers classifiers = new Classifiers();

    @Override
    public String name() {
        return CommonSettings.DEFAULT_PARADIGM;
    }

    @Override
    public Class<MotorSettings> settingsType() {
        return MotorSettings.class;
    }

    @Override
    public Paradigm create(CommonSettings common, MotorSettings settings, ChannelLayout layout) {
        return new MotorFeedback(common, settings, modelOf(settings), layout);
    }

    @Override
    public Protocol complete(Protocol protocol) {
        return RestCalibration.measure(protocol, modelOf((MotorSettings) protocol.settings()));
    }

    @Override
    public List<String> requiredMarkers(MotorSettings settings) {
        return settings.trials().markers();
    }

    @Override
    public List<String> namedChannels(MotorSettings settings) {
        FeatureSettings features = settings.classifier().model() == null ? settings.features() : null;
        return Stream.concat(
                        features == null || features.allChannels() ? Stream.empty() : features.channels().stream(),
                        classifiers.namedChannels(settings.classifier().model(), settings.signal()).stream())
                .toList();
    }

    @Override
    public boolean hasSimulatedModel(MotorSettings settings) {
        return classifiers.isSimulated(settings.classifier().model());
    }

    @Override
    public Map<String, Path> models(MotorSettings settings) {
        return Classifiers.files(settings.classifier().model());
    }

    @Override
    public Optional<ChannelLayout> trainedLayout(MotorSettings settings) {
        return classifiers.layout(settings.classifier().model(), settings.signal());
    }

    @Override
    public Optional<Learning> learning() {
        return Optional.of(new Learning(Classifiers.KEY, List.of("tangent", "lda", "svm", "eegnet"), """
                participant: simulated
                signal: {reference: average}
                features: {channels: [G36, G37], bandsHz: [[18, 22]]}
                trials: {count: 12, restS: 4}
                """, false));
    }

    @Override
    public List<String> learnsFrom() {
        return List.of(name(), "screening");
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
    public Optional<String> stimulationOutlook(StimulationSettings stimulation, MotorSettings settings) {
        Classifier model = modelOf(settings);
        if (model != null && !stimulation.policy().followsDecoder()) {
            throw InputException.forKey(
                    "stimulation.policy",
                    "That stimulation.policy follows a band's power, which classifier.model replaces;"
                            + " choose while-on or on-onset.");
        }
        double windowMs = model == null
                ? Objects.requireNonNull(settings.features()).windowMs()
                : model.inputs().windowMs();
        return Optional.of(StimulationPolicy.outlook(stimulation, windowMs));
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

    private @Nullable Classifier modelOf(MotorSettings settings) {
        return classifiers.in(settings.classifier().model());
    }
}
