package org.cortiloop.dsp.signal;

import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/** The channels of a signal, in the order in which a frame holds them, and its rate. */
public record ChannelLayout(List<Channel> channels, double rateHz) {
    public static final int MAX_CHANNELS = 16_384;
    public static final double MAX_RATE_HZ = 1_000_000;

    public ChannelLayout {
        if (channels.isEmpty() || channels.size() > MAX_CHANNELS) {
            throw new InputException("A signal needs 1 to " + MAX_CHANNELS + " channels, not " + channels.size() + ".");
        }
        if (!(rateHz > 0 && rateHz <= MAX_RATE_HZ)) {
            throw new InputException("The sampling rate must lie above 0 and at most at " + Words.number(MAX_RATE_HZ)
                    + " Hz, not at " + Words.number(rateHz) + " Hz.");
        }
        channels = KindGuess.inCompany(channels);
    }

    public static ChannelLayout ofVoltages(List<String> names, double rateHz) {
        return new ChannelLayout(names.stream().map(Channel::voltage).toList(), rateHz);
    }

    public int count() {
        return channels.size();
    }

    public List<String> names() {
        return channels.stream().map(Channel::name).toList();
    }

    /** As users see and type them. */
    public List<String> plainNames() {
        return plainNames(any -> true);
    }

    public List<String> plainNames(Predicate<Channel> wanted) {
        return channels.stream()
                .filter(wanted)
                .map(channel -> plain(channel.name()))
                .toList();
    }

    public String plainName(int channel) {
        return plain(channels.get(channel).name());
    }

    /** Whether a model of that rate can read this signal. Files state a rate more or less exactly. */
    public boolean hasRate(double modelHz) {
        return Math.abs(rateHz / modelHz - 1) <= 1e-4;
    }

    /** The indices of the brain channels that are not bad, in a new set. */
    public BitSet brainChannels() {
        BitSet brain = new BitSet();
        IntStream.range(0, count()).filter(c -> channels.get(c).isGoodBrain()).forEach(brain::set);
        return brain;
    }

    /**
     * Finds a channel as users type it: {@code C3}, {@code c3} and {@code C3..} are the same, and each finds EDF's
     * {@code EEG C3} if nothing fits better. {@code #3} is the third channel, unless one has that name.
     *
     * @throws InputException if none fits, listing those that exist, or if several fit equally
     */
    public int indexOf(String typed) {
        String wanted = plain(typed);
        List<Predicate<String>> fromStrictToLoose = List.of(
                typed::equals,
                name -> plain(name).equalsIgnoreCase(wanted),
                name -> plain(name).replaceFirst("(?i)^(EEG|ECoG|SEEG) +", "").equalsIgnoreCase(wanted));
        for (Predicate<String> fits : fromStrictToLoose) {
            int[] found = IntStream.range(0, count())
                    .filter(c -> fits.test(channels.get(c).name()))
                    .toArray();
            if (found.length == 1) {
                return found[0];
            }
            if (found.length > 1) {
                throw InputException.forValue(
                        typed,
                        "The name '" + typed + "' fits both channel " + (found[0] + 1) + " and channel "
                                + (found[1] + 1) + "; give them different names.");
            }
        }
        int number = wanted.matches("#[1-9]\\d{0,5}") ? Integer.parseInt(wanted.substring(1)) : Integer.MAX_VALUE;
        if (number <= count()) {
            return number - 1;
        }
        throw InputException.forValue(
                typed, "There is no channel '" + typed + "'; the channels are " + Words.list(plainNames()) + ".");
    }

    /** As {@link #indexOf}, for each. */
    public int[] indicesOf(Collection<String> typed) {
        return typed.stream().mapToInt(this::indexOf).toArray();
    }

    /** Whether the text stands for several names: {@code *} for any characters, and {@code ?} for one. */
    public static boolean isPattern(String typed) {
        return typed.contains("*") || typed.contains("?");
    }

    /** The channels that fit a pattern. As in a full name, letter case, padding and a leading "EEG" do not matter. */
    public IntStream indicesFitting(String pattern) {
        String regex = Pattern.quote(pattern.strip().replaceAll("\\*+", "*"))
                .replace("*", "\\E.*\\Q")
                .replace("?", "\\E.\\Q");
        Predicate<String> fits =
                Pattern.compile("(?iu)((EEG|ECoG|SEEG) +)?" + regex).asMatchPredicate();
        return IntStream.range(0, count()).filter(c -> fits.test(plainName(c)));
    }

    /** The name without the blanks and dots that files pad it with. */
    public static String plain(String name) {
        int end = name.length();
        while (end > 0 && (name.charAt(end - 1) == '.' || name.charAt(end - 1) <= ' ')) {
            end--;
        }
        return name.substring(0, end).strip();
    }
}
