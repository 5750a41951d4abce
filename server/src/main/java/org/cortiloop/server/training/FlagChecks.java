package org.cortiloop.server.training;

import static org.cortiloop.dsp.input.InputChecks.require;

import java.util.List;
import java.util.Locale;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** Checks on the flags of training. Each throws {@link InputException}, and passes a flag that was not given. */
public final class FlagChecks {
    private FlagChecks() {}

    public static void within(String flag, @Nullable Number value, double least, double most) {
        require(
                fits(value, least, most),
                flag + " must lie from " + Words.number(least) + " to " + Words.number(most) + ".");
    }

    /** The count as given, or else the usual one. */
    public static int count(String flag, @Nullable Integer given, int usual, int least, int most) {
        require(
                fits(given, least, most),
                flag + " must lie between " + least + " and " + most + ", not at " + given + ".");
        return given == null ? usual : given;
    }

    /** The place of the word among those allowed. */
    public static int oneOf(String flag, String word, String... allowed) {
        int place = List.of(allowed).indexOf(word.toLowerCase(Locale.ROOT));
        require(place >= 0, flag + " must be one of " + Words.list(List.of(allowed)) + ", not '" + word + "'.");
        return place;
    }

    /** A band such as {@code 8:30} or {@code 8-30}, from 0.1 Hz up. The rule says so in the flag's own words. */
    public static Band band(String text, String rule) {
        String[] ends = text.split("[-:\u2013]", -1);
        Band band = new Band(Numbers.orNaN(ends[0].strip()), Numbers.orNaN(ends[ends.length - 1].strip()));
        require(
                ends.length == 2 && band.lowHz() >= 0.1 && band.highHz() > band.lowHz(),
                rule + ", not '" + text + "'.");
        return band;
    }

    private static boolean fits(@Nullable Number value, double least, double most) {
        return value == null || (value.doubleValue() >= least && value.doubleValue() <= most);
    }
}
