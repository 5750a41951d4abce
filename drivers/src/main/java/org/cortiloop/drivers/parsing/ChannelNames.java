package org.cortiloop.drivers.parsing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Channel;

/** Gives every channel a name of its own. */
public final class ChannelNames {
    private ChannelNames() {}

    /** Calls a nameless channel {@code Ch7}, and numbers repeated names as MNE does: {@code F1-0}, {@code F1-1}. */
    public static List<Channel> distinct(List<Channel> channels, List<String> warnings) {
        Map<String, Integer> uses = new HashMap<>();
        channels.forEach(channel -> uses.merge(channel.name(), 1, Integer::sum));
        Set<String> taken = new HashSet<>(uses.keySet());
        Map<String, Integer> nextSuffix = new TreeMap<>();
        List<Channel> renamed = new ArrayList<>();
        for (Channel channel : channels) {
            String name = channel.name();
            if (name.isBlank()) {
                name = "Ch" + (renamed.size() + 1);
                while (!taken.add(name)) {
                    name += "_";
                }
            } else if (uses.getOrDefault(name, 0) > 1) {
                do {
                    name = channel.name() + "-" + (nextSuffix.merge(channel.name(), 1, Integer::sum) - 1);
                } while (!taken.add(name));
            }
            renamed.add(channel.withName(name));
        }
        if (!nextSuffix.isEmpty()) {
            warnings.add("Several channels share a name (" + Words.list(nextSuffix.keySet())
                    + "), so -0, -1 and so on were appended.");
        }
        return renamed;
    }
}
