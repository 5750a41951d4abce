package org.cortiloop.feedback.player;

import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/**
 * The {@code feedback.player} section of a protocol.
 *
 * @param hand which hand is drawn
 * @param video an MP4 or WebM file that takes the place of the drawn hand
 * @param openingS the seconds of feedback that take the drawn hand from a fist to fully open
 * @param sound whether cues are sounded as well as shown
 * @param goText the cue that starts a movement phase
 * @param relaxText the cue that starts a rest phase
 */
public record PlayerSettings(
        @Setting(fallback = "right") Hand hand,
        @Setting @Nullable String video,
        @Setting(fallback = "4", min = 0.2, max = 600) double openingS,
        @Setting(fallback = "true") boolean sound,
        @Setting(fallback = "Go") String goText,
        @Setting(fallback = "Relax") String relaxText) {

    /** The patient's side that is trained. */
    public enum Hand {
        LEFT,
        RIGHT
    }

    /** What an empty section gives. */
    public static PlayerSettings defaults() {
        return new PlayerSettings(Hand.RIGHT, null, 4, true, "Go", "Relax");
    }

    public PlayerSettings withHand(Hand other) {
        return new PlayerSettings(other, video, openingS, sound, goText, relaxText);
    }

    public PlayerSettings withVideo(@Nullable String other) {
        return new PlayerSettings(hand, other, openingS, sound, goText, relaxText);
    }

    /**
     * Looks at the video, if there is one. The constructor does not, so that a stored protocol opens without it.
     *
     * @throws InputException if it cannot be read or is neither MP4 nor WebM
     */
    public void check() {
        if (video != null) {
            VideoFile.open(video);
        }
    }
}
