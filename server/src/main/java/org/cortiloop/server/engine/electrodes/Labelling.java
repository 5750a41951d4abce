package org.cortiloop.server.engine.electrodes;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.Channel.KindSource;
import org.cortiloop.dsp.signal.ChannelKind;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Applies an {@code electrodes} section: first the names, which the rest uses, then the file, the kinds and the groups. */
final class Labelling {
    private final List<Channel> channels;
    private final ChannelLayout renamed;
    /** Those that {@code kinds} has named, which a group leaves so. */
    private final BitSet told = new BitSet();

    private final Map<Integer, String> groupNames = new HashMap<>();

    Labelling(ElectrodeSettings settings, ChannelLayout given) {
        channels = new ArrayList<>(given.channels());
        Map<String, String> pairs = ElectrodeSettings.pairsOf(settings.names());
        pairs.forEach((from, to) -> rename(given, from, to));
        renamed = new ChannelLayout(channels, given.rateHz());
        pairs.values().forEach(this::requireOne);
        if (settings.file() != null) {
            ElectrodeFile.read(settings.file()).describe(channels);
        }
        settings.kinds().entrySet().stream()
                .sorted(Comparator.comparing(kind -> !ChannelLayout.isPattern(kind.getKey())))
                .forEach(kind -> setKind(kind.getKey(), kind.getValue()));
        settings.groups().forEach(this::group);
    }

    ChannelLayout layout() {
        return new ChannelLayout(channels, renamed.rateHz());
    }

    private void rename(ChannelLayout given, String from, String to) {
        int channel;
        try {
            channel = indexOf("electrodes.names", given, from);
        } catch (InputException absent) {
            // A session's channels have their new names already.
            if (given.names().contains(to)) {
                return;
            }
            throw absent;
        }
        channels.set(channel, channels.get(channel).withName(to));
    }

    private void requireOne(String name) {
        long count = renamed.plainNames().stream()
                .filter(ChannelLayout.plain(name)::equalsIgnoreCase)
                .count();
        if (count != 1) {
            throw InputException.forKey(
                    "electrodes.names",
                    count == 0
                            ? "electrodes.names renames one channel twice, once to " + name + "; take one out."
                            : "electrodes.names gives the name " + name
                                    + ", which another channel has; choose another.");
        }
    }

    private void setKind(String typed, ChannelKind kind) {
        for (int channel : find("electrodes.kinds", typed, one -> one.isVoltage() || !kind.isBrain())) {
            setKind("electrodes.kinds", channel, kind);
            told.set(channel);
        }
    }

    private void setKind(String key, int index, ChannelKind kind) {
        Channel channel = channels.get(index);
        if (kind.isBrain() && !channel.isVoltage()) {
            throw InputException.forKey(
                    key,
                    key + " takes " + renamed.plainName(index) + " for brain signal, but it is no voltage"
                            + (channel.unit().isEmpty() ? " (it has no unit)" : " (its unit is " + channel.unit() + ")")
                            + "; leave it out, or correct its unit.");
        }
        channels.set(index, channel.withKind(kind, KindSource.PROTOCOL));
    }

    private void group(String name, ElectrodeSettings.Group group) {
        String key = "electrodes.groups." + name;
        List<Integer> members = (group.channels().isEmpty() ? List.of(name + "*") : group.channels())
                .stream()
                        .flatMap(typed -> find(key, typed, Channel::isBrain).stream())
                        .toList();
        int rows = Objects.requireNonNullElse(group.rows(), 1);
        int columns = Objects.requireNonNullElse(group.columns(), members.size());
        if (rows * columns != members.size()) {
            throw InputException.forKey(
                    key,
                    key + " has " + rows + " rows of " + columns + " contacts, but " + members.size() + " channels: "
                            + Words.list(
                                    members.stream().map(renamed::plainName).toList())
                            + ". Correct its size, or list its channels.");
        }
        for (int place = 0; place < members.size(); place++) {
            int channel = members.get(place);
            String other = groupNames.put(channel, name);
            if (other != null) {
                throw InputException.forKey(
                        key,
                        "Channel " + renamed.plainName(channel) + " is in " + key + ", and already in " + other
                                + "; list each group's channels, each once.");
            }
            if (!told.get(channel)) {
                setKind(key, channel, group.shape().kind());
            }
            channels.set(
                    channel,
                    channels.get(channel).withGroup(new Channel.Group(name, group.shape(), rows, columns, place)));
        }
    }

    /** The channels of a name or a range, or the eligible ones that fit a pattern. */
    private List<Integer> find(String key, String typed, Predicate<Channel> eligible) {
        if (!ChannelLayout.isPattern(typed)) {
            return NameRange.expand(key, typed).stream()
                    .map(name -> indexOf(key, renamed, name))
                    .toList();
        }
        List<Integer> found = renamed.indicesFitting(typed)
                .filter(channel -> eligible.test(channels.get(channel)))
                .boxed()
                .toList();
        if (found.isEmpty()) {
            boolean fits = renamed.indicesFitting(typed).findAny().isPresent();
            throw InputException.forKey(
                    key,
                    key + ": No channel " + (fits ? "that can be brain signal " : "") + "fits '" + typed
                            + "'; the channels are " + Words.list(renamed.plainNames()) + ".");
        }
        return found;
    }

    private static int indexOf(String key, ChannelLayout layout, String name) {
        try {
            return layout.indexOf(name);
        } catch (InputException e) {
            throw InputException.forKey(key, key + ": " + Words.reason(e), e);
        }
    }
}
