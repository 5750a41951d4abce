package org.cortiloop.server.paradigm.rest;

import java.util.List;
import java.util.Set;
import org.cortiloop.decoders.control.ClassifierSettings;
import org.cortiloop.decoders.control.NormalizerSettings;
import org.cortiloop.decoders.features.FeatureSettings;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.protocol.Appearance;
import org.cortiloop.server.engine.protocol.Appearance.Panel;
import org.cortiloop.server.engine.protocol.Appearance.Phase;
import org.cortiloop.server.engine.protocol.Appearance.Picture;
import org.cortiloop.server.engine.protocol.Appearance.Preset;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.Demonstrable;
import org.cortiloop.server.engine.report.ReportKind;
import org.cortiloop.server.engine.settings.Node;
import org.cortiloop.server.engine.settings.Unused;
import org.cortiloop.server.engine.trials.RestInputs;
import org.cortiloop.server.paradigm.kit.CuedRun;
import org.cortiloop.server.paradigm.kit.TrialSchedule;
import org.jspecify.annotations.Nullable;

/** Registers the {@code rest} paradigm: a baseline with open eyes, for the chance level and the rest threshold. */
public final class RestType implements Demonstrable<RestType.Settings> {

    /** The keys of motor feedback are allowed and unused, so that one file can serve both. */
    @Unused(keys = {"features", "classifier", "normalizer"})
    @Unused(
            keys = "signal",
            but = {"badChannels", "flatMs", "flatUv", "saturatedUv"})
    @Unused(
            keys = "feedback",
            but = {"udp", "waitText", "pausedText", "photodiode", "sound", "baselineText"})
    record Settings(
            @Setting(fallback = "{}") SignalSettings signal,
            @Setting(fallback = "{}") Rest rest,
            @Nullable FeatureSettings features,
            @Nullable ClassifierSettings classifier,
            @Nullable NormalizerSettings normalizer,
            @Nullable Node trials) {}

    record Rest(
            @Setting(fallback = "300", min = 1, max = 86_400, help = "How long the patient rests with open eyes.")
            double durationS,

            @Setting(
                    fallback = "2",
                    min = 0,
                    max = 3600,
                    label = "Lead-in",
                    help = "The wait between the run's start and its first cue.")
            double leadInS) {}

    @Override
    public String name() {
        return "rest";
    }

    @Override
    public Class<Settings> settingsType() {
        return Settings.class;
    }

    @Override
    public Appearance appearance() {
        return new Appearance(
                "Rest recording",
                List.of(new Phase(RestInputs.PHASE, 5, "Resting")),
                Picture.CROSS,
                Set.of(Panel.RESULTS),
                ReportKind.BASELINE,
                List.of("rest", "feedback"),
                List.of(new Preset(
                        "rest",
                        "Rest recording",
                        "Five minutes with open eyes, for the chance level.",
                        "signal: {reference: average}")));
    }

    @Override
    public Paradigm create(CommonSettings common, Settings settings, ChannelLayout layout, Numerics numerics) {
        Rest rest = settings.rest();
        return new CuedRun(
                        new TrialSchedule(
                                1,
                                rest.leadInS(),
                                List.of(new TrialSchedule.Phase(RestInputs.PHASE, rest.durationS()))),
                        settings.signal(),
                        layout)
                .under(numerics);
    }

    @Override
    public String demoProtocol() {
        return """
                participant: simulated
                rest: {durationS: 120}
                """;
    }
}
