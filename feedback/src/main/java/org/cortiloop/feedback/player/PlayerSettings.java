package org.cortiloop.feedback.player;

import java.nio.file.Path;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/**
 * The {@code feedback.player} section of a protocol.
 *
 * <p>Each key's help says what it means.
 */
public record PlayerSettings(
        @Setting(fallback = "right", label = "Hand", help = "The side that is trained.")
        Hand hand,

        @Setting(label = "Own video", help = "An MP4 or WebM file to show in place of the drawn hand.") @Nullable
        Path video,

        @Setting(
                fallback = "4",
                min = 0.2,
                max = 600,
                label = "Time to open",
                help = "How much feedback takes the hand from a fist to fully open.")
        double openingS,

        @Setting(fallback = "true", label = "Sound the cues", help = "Plays a short tone with each cue.")
        boolean sound,

        @Setting(fallback = "Go", label = "Cue to move") String goText,
        @Setting(fallback = "Relax", label = "Cue to rest") String relaxText,

        @Setting(fallback = "Get ready", label = "Cue to get ready")
        String readyText,

        @Setting(fallback = "Hold", label = "Cue to hold") String holdText,

        @Setting(fallback = "Rest, eyes open", label = "Cue for a rest recording")
        String baselineText,

        @Setting(fallback = "Please wait", label = "Text between runs")
        String waitText,

        @Setting(fallback = "Paused", label = "Text while data is missing")
        String pausedText,

        @Setting(
                fallback = "false",
                label = "Photodiode patch",
                help = "A corner that flips between black and white with each change.")
        boolean photodiode) {

    /** The patient's side that is trained. */
    public enum Hand {
        LEFT,
        RIGHT
    }

    /** What an empty section gives. */
    public static PlayerSettings defaults() {
        return new PlayerSettings(
                Hand.RIGHT,
                null,
                4,
                true,
                "Go",
                "Relax",
                "Get ready",
                "Hold",
                "Rest, eyes open",
                "Please wait",
                "Paused",
                false);
    }

    public PlayerSettings withHand(Hand other) {
        return new PlayerSettings(
                other,
                video,
                openingS,
                sound,
                goText,
                relaxText,
                readyText,
                holdText,
                baselineText,
                waitText,
                pausedText,
                photodiode);
    }

    public PlayerSettings withVideo(@Nullable Path other) {
        return new PlayerSettings(
                hand,
                other,
                openingS,
                sound,
                goText,
                relaxText,
                readyText,
                holdText,
                baselineText,
                waitText,
                pausedText,
                photodiode);
    }

    /**
     * Looks at the video, if there is one. The constructor does not, so that a stored protocol opens without it.
     *
     * @throws InputException if it cannot be read or is neither MP4 nor WebM
     */
    public void check() {
        try {
            if (video != null) {
                VideoFile.open(video);
            }
        } catch (InputException e) {
            throw InputException.forKey("feedback.player.video", Words.reason(e), e);
        }
    }
}
