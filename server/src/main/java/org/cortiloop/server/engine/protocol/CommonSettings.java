package org.cortiloop.server.engine.protocol;

import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.server.engine.electrodes.ElectrodeSettings;
import org.cortiloop.server.engine.settings.Node;
import org.jspecify.annotations.Nullable;

/**
 * The protocol's keys that every paradigm has.
 *
 * @param amplifier bound only for a live run, so that a replay needs no driver
 */
public record CommonSettings(
        @Setting(fallback = "1", min = 1) int version,

        @Setting(fallback = DEFAULT_PARADIGM, help = "The task that the session runs.")
        String paradigm,

        @Setting(fallback = ANONYMOUS, help = "A code such as P01, never a name.")
        String participant,

        @Setting(fallback = "1", help = "The same seed gives the same random order of trials.")
        long seed,

        @Setting(help = "The driver, and its own keys.") @Nullable
        Node amplifier,

        @Setting(help = "What the channels are, where the device and their names do not tell.") @Nullable
        ElectrodeSettings electrodes,

        @Setting(fallback = "{}") FeedbackSettings feedback,
        @Setting(fallback = "{}", label = "Computer") LoopSettings loop,
        @Setting(fallback = "{}") WatchSettings watch,
        @Nullable PublishSettings publish,
        @Nullable ConnectorSettings connector,
        @Nullable StimulationSettings stimulation) {
    public static final String DEFAULT_PARADIGM = "motor-feedback";
    public static final String ANONYMOUS = "anonymous";

    static final int VERSION = 1;

    public CommonSettings {
        requireCode(participant);
    }

    /** Whether the text is fit to name a file or folder, and cannot lead out of another. */
    public static boolean isCode(String text) {
        return text.matches("[\\p{L}\\p{N}][\\p{L}\\p{N}_. -]{0,63}");
    }

    /** Returns the code, or throws {@link InputException}. */
    public static String requireCode(String participant) {
        if (!isCode(participant)) {
            throw InputException.forKey(
                    "participant",
                    "participant must be a code of up to 64 letters, digits, blanks, dots, dashes or underscores, such as P01, not '"
                            + participant + "'.");
        }
        return participant;
    }
}
