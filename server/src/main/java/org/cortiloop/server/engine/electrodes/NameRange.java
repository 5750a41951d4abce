package org.cortiloop.server.engine.electrodes;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Numbered names, written as {@code G1..G64}, {@code G8..G1} or {@code LA01..LA12}. */
final class NameRange {
    private static final Pattern RANGE = Pattern.compile("(.{0,64}?)(\\d{1,5}) ?\\.\\. ?(.{0,64}?)(\\d{1,5})");

    private NameRange() {}

    /** The names of a range, or else the text alone. An error names the key. */
    static List<String> expand(String key, String typed) {
        Matcher range = RANGE.matcher(typed.strip());
        if (!range.matches()) {
            return List.of(typed.strip());
        }
        int first = Integer.parseInt(range.group(2));
        int last = Integer.parseInt(range.group(4));
        int count = Math.abs(last - first) + 1;
        if (!(range.group(3).isEmpty() || range.group(3).equalsIgnoreCase(range.group(1)))
                || count > ChannelLayout.MAX_CHANNELS) {
            throw InputException.forKey(
                    key,
                    key + " has the range '" + typed + "'; its ends must differ only in their numbers, by less than "
                            + ChannelLayout.MAX_CHANNELS + ", as in G1..G64.");
        }
        int digits = range.group(first < last ? 2 : 4).length();
        return IntStream.range(0, count)
                .mapToObj(step -> Integer.toString(first < last ? first + step : first - step))
                .map(number -> range.group(1) + "0".repeat(Math.max(0, digits - number.length())) + number)
                .toList();
    }
}
