package org.cortiloop.server.bci2000;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.cortiloop.drivers.bci2000.Wildcard;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;

/**
 * Channels that parameters address by label or by number from 1.
 *
 * @param known empty where the files do not say which channels there are. Any name or number is then taken on trust
 */
record ChannelList(List<Item> known) {
    /**
     * One channel.
     *
     * @param label as BCI2000 knows it
     * @param name as the protocol does
     */
    record Item(String label, String name) {
        static Item numbered(int number) {
            return new Item("Ch" + number, "#" + number);
        }
    }

    /** The amplifier's channels. */
    static ChannelList ofSource(SetUp setUp) {
        List<String> labels =
                setUp.isSet("ChannelNames") || setUp.get("ChannelNames").rows().size() > 1
                        ? setUp.get("ChannelNames").values()
                        : List.of();
        int stated =
                setUp.isSet("SourceCh") ? setUp.whole("SourceCh", 0, 1, ChannelLayout.MAX_CHANNELS) : labels.size();
        ReplayedRecording replayed = setUp.replayed();
        List<Item> items = IntStream.range(0, Math.min(stated, ChannelLayout.MAX_CHANNELS))
                .mapToObj(index -> itemOf(labels, index))
                .toList();
        if (replayed == null) {
            return new ChannelList(items);
        }
        List<String> recorded = replayed.layout().names();
        boolean numbered = IntStream.range(0, recorded.size())
                .allMatch(index -> recorded.get(index).equals("Ch" + (index + 1)));
        boolean ownHeader = replayed.header() != null && setUp.loadedAt("ChannelNames") == 0;
        // Names say which electrodes are meant, wherever another recording holds them.
        if (!ownHeader
                && !numbered
                && items.stream().anyMatch(item -> !item.name().startsWith("#"))) {
            return new ChannelList(items);
        }
        return new ChannelList(IntStream.range(0, recorded.size())
                .mapToObj(index -> new Item(
                        numbered || ownHeader ? itemOf(labels, index).label() : recorded.get(index),
                        recorded.get(index)))
                .toList());
    }

    private static Item itemOf(List<String> labels, int index) {
        Item numbered = Item.numbered(index + 1);
        String label = index < labels.size() ? labels.get(index) : "";
        if (label.isBlank() || label.equalsIgnoreCase(numbered.label())) {
            return numbered;
        }
        boolean alone = labels.stream().filter(label::equalsIgnoreCase).count() == 1;
        return new Item(label, alone && numberIn(label) != index + 1 ? label : numbered.name());
    }

    /** As the protocol has them. */
    List<String> names() {
        return known.stream().map(Item::name).toList();
    }

    boolean isOpen() {
        return known.isEmpty();
    }

    /** Empty if there is no such channel. */
    Optional<Item> find(String address) {
        if (!isOpen()) {
            int index = indexOf(address);
            return index < 0 ? Optional.empty() : Optional.of(known.get(index));
        }
        int number = numberIn(address.replaceFirst("(?i)^Ch(?=\\d)", ""));
        if (number > 0) {
            return Optional.of(Item.numbered(number));
        }
        return address.isBlank() || number == 0 || Wildcard.isPattern(address) || address.matches("!.*|.+:.+|\\d+-\\d+")
                ? Optional.empty()
                : Optional.of(new Item(address, address));
    }

    Item require(SetUp setUp, String parameter, String address) {
        int number = numberIn(address);
        if (number > 0 && number <= known.size() && indexOf(address) != number - 1) {
            setUp.note("Channels have numbers for names, and " + parameter
                    + " is taken to mean those names rather than places in a list.");
        }
        return find(address)
                .orElseThrow(() -> setUp.refusal(
                        parameter,
                        "names the channel " + Numbers.quote(address)
                                + (isOpen()
                                        ? ", which cannot be found without ChannelNames or SourceCh; name the amplifier's parameter file as well."
                                        : ", and those at that stage are "
                                                + Words.list(known.stream()
                                                        .map(Item::label)
                                                        .toList()) + "; correct it.")));
    }

    /**
     * The channels that a list picks, in its order. Its entries may be ranges and wildcards.
     *
     * @param dropsMissing passes over an entry that is not among the known channels, rather than refusing it
     */
    ChannelList select(SetUp setUp, String parameter, boolean dropsMissing) {
        List<String> entries = setUp.get(parameter).values();
        if (entries.size() == 1 && entries.get(0).matches("(?i)\\*|auto")) {
            return this;
        }
        List<Item> picked = new ArrayList<>();
        for (String entry : entries) {
            List<Item> found = expand(entry);
            if (dropsMissing && !isOpen() && found.isEmpty() && find(entry).isEmpty()) {
                setUp.note(parameter + " names " + Numbers.quote(entry)
                        + ", which is missing, so those after it move up.");
                continue;
            }
            picked.addAll(found.isEmpty() ? List.of(require(setUp, parameter, entry)) : found);
            if (picked.size() > ChannelLayout.MAX_CHANNELS) {
                throw setUp.refusal(
                        parameter, "lists more than " + ChannelLayout.MAX_CHANNELS + " channels; shorten it.");
            }
        }
        ChannelList selection = new ChannelList(picked);
        if (picked.isEmpty()) {
            throw setUp.refusal(parameter, "picks no channel; list the channels, or write * for all.");
        }
        if (selection.hasRepeats() && entries.stream().anyMatch(entry -> entry.startsWith("!"))) {
            throw setUp.refusal(
                    parameter, "has a ! among entries that overlap, which could mean two things; list the channels.");
        }
        return selection;
    }

    boolean hasRepeats() {
        return Set.copyOf(known).size() < known.size();
    }

    /** The number that an address is, or -1. */
    static int numberIn(String address) {
        return address.matches("\\d{1,5}(\\.0*)?") ? (int) Double.parseDouble(address) : -1;
    }

    private int indexOf(String address) {
        for (int index = 0; index < known.size(); index++) {
            if (ChannelLayout.plain(known.get(index).label()).equalsIgnoreCase(ChannelLayout.plain(address))) {
                return index;
            }
        }
        int number = numberIn(address);
        return number >= 1 && number <= known.size() ? number - 1 : -1;
    }

    /** Nothing for an entry that is one channel, or none. */
    private List<Item> expand(String entry) {
        if (indexOf(entry) >= 0) {
            return List.of();
        }
        boolean negated = entry.startsWith("!");
        String plain = negated ? entry.substring(1) : entry;
        List<Item> found = Wildcard.isPattern(plain)
                ? known.stream()
                        .filter(item -> Wildcard.of(plain).test(ChannelLayout.plain(item.label())))
                        .toList()
                : negated && indexOf(plain) >= 0 ? List.of(known.get(indexOf(plain))) : range(plain);
        return negated ? known.stream().filter(item -> !found.contains(item)).toList() : found;
    }

    private List<Item> range(String entry) {
        String[] ends = entry.split("[:-]", -1);
        if (ends.length != 2) {
            return List.of();
        }
        int first = isOpen() ? numberIn(ends[0]) - 1 : indexOf(ends[0]);
        int last = isOpen() ? numberIn(ends[1]) - 1 : indexOf(ends[1]);
        return IntStream.rangeClosed(0, first < 0 || last < 0 ? -1 : Math.abs(last - first))
                .map(step -> last < first ? first - step : first + step)
                .mapToObj(index -> isOpen() ? Item.numbered(index + 1) : known.get(index))
                .toList();
    }
}
