package org.cortiloop.server.engine.electrodes;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelKind;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/** The protocol's {@code electrodes} section: what the channels are, where the device and their names do not tell. */
public record ElectrodeSettings(
        @Setting(fallback = "{}", help = "New names for the amplifier's channels, as in Ch1..Ch64: G1..G64.")
        Map<String, String> names,

        @Setting(help = "A BIDS electrodes.tsv, with the contacts' positions.") @Nullable
        Path file,

        @Setting(fallback = "{}", help = "The kind of each channel, by name, range or pattern with * and ?.")
        Map<String, ChannelKind> kinds,

        @Setting(fallback = "{}", help = "Grids, strips, depth leads and caps, each under its name.")
        Map<String, Group> groups) {

    /** An array of contacts. */
    public record Group(
            Channel.Shape shape,

            @Setting(min = 1, max = ChannelLayout.MAX_CHANNELS, help = "Of a grid.") @Nullable
            Integer rows,

            @Setting(min = 1, max = ChannelLayout.MAX_CHANNELS, help = "Of a grid: the contacts in each row.") @Nullable
            Integer columns,

            @Setting(
                    fallback = "[]",
                    help =
                            "Names, ranges or patterns, row by row. Without any, those that begin with the group's name.")
            List<String> channels) {}

    public ElectrodeSettings {
        requireNewNames(pairsOf(names));
        kinds.keySet().forEach(typed -> NameRange.expand("electrodes.kinds", typed));
        groups.forEach(ElectrodeSettings::requireSize);
    }

    /** Throws {@link InputException} if the section does not fit the channels. Applying it twice changes nothing more. */
    public ChannelLayout applyTo(ChannelLayout layout) {
        return new Labelling(this, layout).layout();
    }

    /** Throws {@link InputException} if the section names a file that cannot be read. */
    public void checkFile() {
        if (file != null) {
            ElectrodeFile.read(file);
        }
    }

    /** Figures that an amplifier gives by channel, under the new names. They may come before any signal does. */
    public Map<String, Double> renamed(Map<String, Double> byChannel) {
        Map<String, String> newNames = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        newNames.putAll(pairsOf(names));
        Map<String, Double> renamed = new LinkedHashMap<>();
        byChannel.forEach((name, value) -> renamed.put(newNames.getOrDefault(ChannelLayout.plain(name), name), value));
        return renamed;
    }

    /** Each old name with its new one. */
    static Map<String, String> pairsOf(Map<String, String> names) {
        Map<String, String> pairs = new LinkedHashMap<>();
        names.forEach((from, to) -> {
            List<String> old = NameRange.expand("electrodes.names", from);
            List<String> fresh = NameRange.expand("electrodes.names", to);
            if (old.size() != fresh.size()) {
                throw wrongNames("gives " + fresh.size() + " new names (" + to + ") to " + old.size() + " channels ("
                        + from + "); give one to each.");
            }
            for (int i = 0; i < old.size(); i++) {
                if (pairs.put(old.get(i), fresh.get(i)) != null) {
                    throw wrongNames("renames " + old.get(i) + " twice; take one out.");
                }
            }
        });
        return pairs;
    }

    /** A session's channels have their new names already, and must keep them when its protocol meets them again. */
    private static void requireNewNames(Map<String, String> pairs) {
        Set<String> old = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        pairs.keySet().forEach(name -> old.add(ChannelLayout.plain(name)));
        Set<String> given = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        pairs.forEach((from, to) -> {
            if (!to.matches("[^#*?\\p{Cc}][^*?\\p{Cc}]{0,63}")
                    || ChannelLayout.plain(to).isEmpty()) {
                throw wrongNames("has the new name '" + to
                        + "'; use 1 to 64 characters without * and ?, or a range such as G1..G64.");
            }
            if (!given.add(ChannelLayout.plain(to))) {
                throw wrongNames("gives the name " + to + " twice; give each channel its own.");
            }
            if (old.contains(ChannelLayout.plain(to)) && !to.equalsIgnoreCase(ChannelLayout.plain(from))) {
                throw wrongNames("has " + to + " as an old and as a new name; to exchange names, give the channels"
                        + " by their numbers, as in \"#1\": G2.");
            }
        });
    }

    private static void requireSize(String name, Group group) {
        String key = "electrodes.groups." + name;
        group.channels().forEach(typed -> NameRange.expand(key, typed));
        boolean grid = group.shape() == Channel.Shape.GRID;
        if (grid != Objects.nonNull(group.rows()) || grid != Objects.nonNull(group.columns())) {
            throw InputException.forKey(
                    key,
                    key + (grid ? " is a grid; give its rows and columns." : " is no grid; remove rows and columns."));
        }
    }

    private static InputException wrongNames(String what) {
        return InputException.forKey("electrodes.names", "electrodes.names " + what);
    }
}
