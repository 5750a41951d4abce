package org.cortiloop.server.protocol;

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
 * @param consecutive how many steps of one sign flip the switch
 * @param falseRateAtRest raises the threshold from 0 until the switch is on for only this share of rest
 * @param restRecording where that is measured, instead of on the latest rest phases
 * @param restThresholdSd what was measured there, in standard deviations above the mean at rest. Once it is filled in, the
 *     recording is no longer read
 */
public record FeedbackSettings(
        @Setting(fallback = "5", min = 1, max = 10_000) int consecutive,
        @Nullable Double falseRateAtRest,
        @Nullable Path restRecording,
        @Setting(min = -100, max = 100) @Nullable Double restThresholdSd,
        @Setting(fallback = "[]") List<UdpTarget> udp,
        @Setting(fallback = "{}") PlayerSettings player) {
    public FeedbackSettings {
        if (falseRateAtRest != null && !(falseRateAtRest > 0 && falseRateAtRest < 1)) {
            throw new InputException(
                    "feedback.falseRateAtRest is a share above 0 and below 1, such as 0.1 for 10%, not "
                            + Words.number(falseRateAtRest) + ".");
        }
        if (falseRateAtRest == null && (restRecording != null || restThresholdSd != null)) {
            throw new InputException(
                    "feedback.restRecording and restThresholdSd need feedback.falseRateAtRest as well, such as 0.1.");
        }
    }

    /** For a paradigm that has no switch, where the key would silently do nothing. */
    public void refuseFalseRateAtRest() {
        if (falseRateAtRest != null) {
            throw new InputException("feedback.falseRateAtRest is for motor-feedback; remove it.");
        }
    }
}
