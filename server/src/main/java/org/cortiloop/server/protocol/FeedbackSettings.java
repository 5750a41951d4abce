package org.cortiloop.server.protocol;

import java.util.List;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.feedback.player.PlayerSettings;
import org.cortiloop.feedback.udp.UdpTarget;

/**
 * The protocol's {@code feedback} section.
 *
 * @param consecutive how many steps of one sign flip the switch
 */
public record FeedbackSettings(
        @Setting(fallback = "5", min = 1, max = 10_000) int consecutive,
        @Setting(fallback = "[]") List<UdpTarget> udp,
        @Setting(fallback = "{}") PlayerSettings player) {}
