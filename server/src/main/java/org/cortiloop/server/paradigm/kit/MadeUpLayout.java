package org.cortiloop.server.paradigm.kit;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.cortiloop.dsp.signal.ChannelLayout;

/** The least layout on which a protocol with a model can run. */
public final class MadeUpLayout {
    private MadeUpLayout() {}

    /** The model's channels, and the bad ones, which a protocol names whether or not the model has them. */
    public static ChannelLayout of(List<String> modelChannels, List<String> badChannels, double rateHz) {
        Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        return ChannelLayout.ofVoltages(
                Stream.concat(modelChannels.stream(), badChannels.stream())
                        .filter(name -> seen.add(ChannelLayout.plain(name)))
                        .toList(),
                rateHz);
    }
}
