package org.cortiloop.server.paradigm.leftright;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.server.engine.settings.Unused;
import org.cortiloop.server.paradigm.kit.TrialSettings;
import org.jspecify.annotations.Nullable;

/** The protocol's keys for left against right. */
@Unused(
        keys = "signal",
        but = {"badChannels", "flatMs", "flatUv", "saturatedUv", "gridColumns"})
@Unused(
        keys = "feedback",
        but = {"udp", "waitText", "pausedText", "photodiode", "sound", "goText", "relaxText", "consecutive"})
@Unused(keys = "feedback.consecutive", without = "classifier.model")
record LeftRightSettings(
        @Setting(fallback = "{}") SignalSettings signal,
        @Setting(fallback = "{}") Decoder classifier,
        @Setting(fallback = "{}") Trials trials) {
    LeftRightSettings {
        signal.requireMeasuredChannels("left-right");
    }

    /** The {@code classifier} section. */
    record Decoder(
            @Setting(help = "Without one, the run is a calibration, and gives no feedback.") @Nullable
            Path model) {}

    /** The {@code trials} section: a schedule, or the markers that begin each phase. */
    record Trials(
            @Setting(
                    fallback = "40",
                    min = 1,
                    max = 1_000_000,
                    label = "Trials in a run",
                    help = "Each is one attempt with the hand that the arrow points to.")
            int count,

            @Setting(
                    fallback = "4",
                    min = 0.1,
                    max = 3600,
                    label = "Movement",
                    help = "How long the patient tries to move.")
            double moveS,

            @Setting(
                    fallback = "3",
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
            double leadInS,

            @Setting(fallback = "[]", help = "If another program gives the cues: its markers for the left hand.")
            List<String> leftMarkers,

            @Setting(fallback = "[]", help = "If another program gives the cues: its markers for the right hand.")
            List<String> rightMarkers,

            @Setting(fallback = "[]", help = "If another program gives the cues: its markers that begin a rest.")
            List<String> restMarkers,

            @Setting(min = 0.1, max = 3600, label = "Longest movement", help = TrialSettings.LONGEST_MOVE_HELP)
            @Nullable
            Double longestMoveS) {
        /** A rest needs no limit where nothing is stimulated. */
        private static final double ENDLESS_S = 1e9;

        Trials {
            if (leftMarkers.isEmpty() != rightMarkers.isEmpty() || (leftMarkers.isEmpty() && !restMarkers.isEmpty())) {
                throw InputException.forKey(
                        "trials.leftMarkers",
                        "Cues from markers need both trials.leftMarkers and trials.rightMarkers.");
            }
            TrialSettings.requireDistinct(leftMarkers, rightMarkers, "left and right");
        }

        /** With either side as a movement. */
        TrialSettings asMovements() {
            return new TrialSettings(
                    count,
                    moveS,
                    restS,
                    leadInS,
                    Stream.concat(leftMarkers.stream(), rightMarkers.stream()).toList(),
                    restMarkers,
                    longestMoveS,
                    ENDLESS_S);
        }
    }
}
