package org.cortiloop.server.training;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cortiloop.dsp.input.InputChecks;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Channels as the flags of {@code train} name them: {@code *} stands for any characters, and {@code ?} for one. */
public final class ChannelPatterns {
    private ChannelPatterns() {}

    public static boolean isPattern(String typed) {
        return ChannelLayout.isPattern(typed);
    }

    /** The brain channels that are not bad; or, for a pattern such as {@code EMG*} that fits no brain channel, any voltage. */
    public static Predicate<Channel> inputsFor(String pattern, ChannelLayout layout) {
        boolean ofBrain = pattern.strip().matches("\\*+")
                || fitting(pattern, layout, Channel::isBrain).findAny().isPresent();
        return ofBrain ? Channel::isGoodBrain : Channel::isVoltage;
    }

    /** The eligible channels that fit. */
    public static IntStream fitting(String pattern, ChannelLayout layout, Predicate<Channel> eligible) {
        return layout.indicesFitting(pattern)
                .filter(c -> eligible.test(layout.channels().get(c)));
    }

    /**
     * The channel of a full name, or the eligible ones that fit a pattern.
     *
     * @throws InputException that names the flag, if there is none
     */
    public static List<Integer> indices(String flag, String typed, ChannelLayout layout, Predicate<Channel> eligible) {
        if (!isPattern(typed)) {
            return List.of(InputChecks.prefixed(flag + ": ", () -> layout.indexOf(typed)));
        }
        List<Integer> found = fitting(typed, layout, eligible).boxed().toList();
        if (found.isEmpty()) {
            throw new InputException(flag + ": No channel fits '" + typed + "'; the channels are "
                    + Words.list(layout.plainNames()) + ".");
        }
        return found;
    }
}
