package org.cortiloop.server.motor;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.core.Paradigm;
import org.cortiloop.server.protocol.CommonSettings;
import org.cortiloop.server.protocol.ParadigmType;
import org.cortiloop.server.protocol.Protocol;
import org.cortiloop.server.protocol.StimulationSettings;

/** Registers the {@code motor-feedback} paradigm. */
public final class MotorFeedbackType implements ParadigmType<MotorSettings> {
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
        return new MotorFeedback(common, settings, layout);
    }

    @Override
    public Protocol complete(Protocol protocol) {
        return RestCalibration.measure(protocol);
    }

    @Override
    public List<String> requiredMarkers(MotorSettings settings) {
        return Stream.concat(settings.trials().moveMarkers().stream(), settings.trials().restMarkers().stream())
                .toList();
    }

    @Override
    public List<String> namedChannels(MotorSettings settings) {
        List<String> features = settings.features().allChannels()
                ? List.of()
                : settings.features().channels();
        return Stream.concat(features.stream(), settings.signal().namedChannels().stream())
                .toList();
    }

    @Override
    public Optional<String> stimulationOutlook(StimulationSettings stimulation, MotorSettings settings) {
        return Optional.of(
                StimulationPolicy.outlook(stimulation, settings.features().windowMs()));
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
}
