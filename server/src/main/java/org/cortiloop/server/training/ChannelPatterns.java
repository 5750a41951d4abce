package org.cortiloop.server.training;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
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
        return typed.contains("*") || typed.contains("?");
    }

    /** The eligible channels that fit. As in a full name, letter case, padding and a leading "EEG" do not matter. */
    public static IntStream fitting(String pattern, ChannelLayout layout, Predicate<Channel> eligible) {
        String regex = Pattern.quote(pattern.strip().replaceAll("\\*+", "*"))
                .replace("*", "\\E.*\\Q")
                .replace("?", "\\E.\\Q");
        Predicate<String> fits =
                Pattern.compile("(?iu)((EEG|ECoG|SEEG) +)?" + regex).asMatchPredicate();
        List<Channel> channels = layout.channels();
        return IntStream.range(0, channels.size())
                .filter(c -> eligible.test(channels.get(c))
                        && fits.test(ChannelLayout.plain(channels.get(c).name())));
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
