package org.cortiloop.server.engine.protocol;

import java.nio.file.Path;
import java.util.List;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.feedback.player.PlayerSettings;
import org.cortiloop.feedback.udp.UdpTarget;
import org.jspecify.annotations.Nullable;

/**
 * The protocol's {@code feedback} section.
 *
 * @param restThresholdSd measured on the rest recording, in standard deviations above its mean. Once it is filled in, the
 *     recording is no longer read
 */
public record FeedbackSettings(
        @Setting(
                fallback = "5",
                min = 1,
                max = 10_000,
                label = "Steps to switch",
                help = "So many steps in a row must agree before the feedback changes.")
        int consecutive,

        @Setting(
                label = "False rate at rest",
                help = "Raises the threshold until the hand moves for only this share of rest, such as 0.1.")
        @Nullable
        Double falseRateAtRest,

        @Setting(
                fallback = "false",
                help = "Corrects that threshold after each rest, by how far the false rate was missed.")
        boolean trackFalseRate,

        @Setting(help = "A rest recording to set that threshold on, in place of the latest rest phases.") @Nullable
        Path restRecording,

        @Setting(
                min = -100,
                max = 100,
                label = "Threshold from rest",
                help = "Is filled in from the rest recording; leave it empty.")
        @Nullable
        Double restThresholdSd,

        @Setting(
                fallback = "[]",
                label = "Other UDP receivers",
                help = "Other programs that are sent each decision, such as an orthosis.")
        List<UdpTarget> udp,

        @Setting(fallback = "{}", label = "Patient's screen")
        PlayerSettings player) {
    public FeedbackSettings {
        if (falseRateAtRest != null && !(falseRateAtRest > 0 && falseRateAtRest < 1)) {
            throw InputException.forKey(
                    "feedback.falseRateAtRest",
                    "feedback.falseRateAtRest is a share above 0 and below 1, such as 0.1 for 10%, not "
                            + Words.number(falseRateAtRest) + ".");
        }
        if (trackFalseRate && (falseRateAtRest == null || restRecording != null || restThresholdSd != null)) {
            throw InputException.forKey(
                    "feedback.trackFalseRate",
                    "feedback.trackFalseRate needs feedback.falseRateAtRest, such as 0.1, and no restRecording.");
        }
        if (falseRateAtRest == null && (restRecording != null || restThresholdSd != null)) {
            throw InputException.forKey(
                    "feedback.restRecording",
                    "feedback.restRecording and restThresholdSd need feedback.falseRateAtRest as well, such as 0.1.");
        }
    }

    /** For a paradigm that has no switch, where the key would silently do nothing. */
    public void refuseFalseRateAtRest() {
        if (falseRateAtRest != null) {
            throw InputException.forKey(
                    "feedback.falseRateAtRest", "feedback.falseRateAtRest is for motor-feedback; remove it.");
        }
    }
}
