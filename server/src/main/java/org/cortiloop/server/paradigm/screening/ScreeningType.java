package org.cortiloop.server.paradigm.screening;

import java.util.List;
import java.util.Set;
import org.cortiloop.decoders.control.ClassifierSettings;
import org.cortiloop.decoders.control.NormalizerSettings;
import org.cortiloop.decoders.features.FeatureSettings;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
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
import org.cortiloop.server.engine.settings.Unused;
import org.cortiloop.server.paradigm.kit.CuedRun;
import org.cortiloop.server.paradigm.kit.TrialSchedule;
import org.jspecify.annotations.Nullable;

/** Registers the {@code screening} paradigm: cued attempts to move, from which {@code screen} chooses features. */
public final class ScreeningType implements Demonstrable<ScreeningType.Settings> {

    /** The keys of motor feedback are allowed and unused, so that one file can serve both. */
    @Unused(keys = {"features", "classifier", "normalizer"})
    @Unused(
            keys = "signal",
            but = {
                "badChannels",
                "flatMs",
                "flatUv",
                "saturatedUv",
                "reference",
                "neighbours",
                "gridColumns",
                "alignment"
            })
    @Unused(
            keys = "feedback",
            but = {
                "udp",
                "waitText",
                "pausedText",
                "photodiode",
                "sound",
                "hand",
                "video",
                "readyText",
                "goText",
                "holdText",
                "relaxText"
            })
    record Settings(
            @Setting(fallback = "{}") SignalSettings signal,
            @Setting(fallback = "{}") Trials trials,
            @Nullable FeatureSettings features,
            @Nullable ClassifierSettings classifier,
            @Nullable NormalizerSettings normalizer) {}

    record Trials(
            @Setting(
                    fallback = "30",
                    min = 1,
                    max = 1_000_000,
                    label = "Trials in a run",
                    help = "Each is one cued attempt to move.")
            int count,

            @Setting(
                    fallback = "4",
                    min = 0,
                    max = 3600,
                    label = "Getting ready",
                    help = "How long the open hand is shown before the cue to move.")
            double cueS,

            @Setting(
                    fallback = "2",
                    min = 0.1,
                    max = 3600,
                    label = "Movement",
                    help = "How long the patient tries to open the hand.")
            double moveS,

            @Setting(fallback = "2", min = 0, max = 3600, help = "How long the patient then tries to keep it open.")
            double holdS,

            @Setting(
                    fallback = "4",
                    min = 0.1,
                    max = 3600,
                    help = "How long the patient relaxes before the next trial.")
            double restS,

            @Setting(
                    fallback = "2",
                    min = 0,
                    max = 3600,
                    label = "Lead-in",
                    help = "The wait between the run's start and its first cue.")
            double leadInS) {}

    @Override
    public String name() {
        return "screening";
    }

    @Override
    public Class<Settings> settingsType() {
        return Settings.class;
    }

    @Override
    public Appearance appearance() {
        return new Appearance(
                "Screening",
                List.of(new Phase("cue", 3, "Get ready"), Phase.MOVE, new Phase("hold", 4, "Hold"), Phase.REST),
                Picture.HAND,
                Set.of(Panel.RESULTS, Panel.TRIALS),
                ReportKind.SCREENING,
                List.of("trials", "feedback"),
                List.of(new Preset(
                        "screening",
                        "Screening",
                        "30 cued attempts, to find the channels and band. Choose the hand under Protocol settings.",
                        "signal: {reference: average}")));
    }

    @Override
    public Paradigm create(CommonSettings common, Settings settings, ChannelLayout layout, Numerics numerics) {
        Trials trials = settings.trials();
        List<TrialSchedule.Phase> phases = List.of(
                new TrialSchedule.Phase("cue", trials.cueS()),
                new TrialSchedule.Phase(Decision.MOVE, trials.moveS()),
                new TrialSchedule.Phase("hold", trials.holdS()),
                new TrialSchedule.Phase(Decision.REST, trials.restS()));
        return new CuedRun(new TrialSchedule(trials.count(), trials.leadInS(), phases), settings.signal(), layout)
                .under(numerics);
    }

    @Override
    public String demoProtocol() {
        return """
                participant: simulated
                signal: {reference: average}
                trials: {count: 24}
                """;
    }
}
