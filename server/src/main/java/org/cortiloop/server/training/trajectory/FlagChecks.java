package org.cortiloop.server.training.trajectory;

import java.util.List;
import java.util.Locale;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** Checks on flags. Each throws {@link InputException}. */
final class FlagChecks {
    private FlagChecks() {}

    static void require(boolean holds, String sentence) {
        if (!holds) {
            throw new InputException(sentence);
        }
    }

    /** A flag that was not given passes. */
    static void within(String flag, @Nullable Number value, double least, double most) {
        require(
                value == null || (value.doubleValue() >= least && value.doubleValue() <= most),
                flag + " must lie from " + Words.number(least) + " to " + Words.number(most) + ".");
    }

    /** The place of the word among those allowed. */
    static int oneOf(String flag, String word, String... allowed) {
        int place = List.of(allowed).indexOf(word.toLowerCase(Locale.ROOT));
        require(place >= 0, flag + " must be one of " + Words.list(List.of(allowed)) + ", not '" + word + "'.");
        return place;
    }
}
