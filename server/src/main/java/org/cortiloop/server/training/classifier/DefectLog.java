package org.cortiloop.server.training.classifier;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.quality.Defect;
import org.cortiloop.dsp.signal.ChannelLayout;

/** The channels that went bad while a recording was played. It keeps the first defect of each, however often that is. */
final class DefectLog {
    private static final int MOST_NAMED = 8;

    private record Entry(Defect defect, boolean essential, long sample) {}

    private final Map<Integer, Entry> byChannel = new TreeMap<>();

    void add(int channel, Defect defect, boolean essential, long sample) {
        byChannel.putIfAbsent(channel, new Entry(defect, essential, sample));
    }

    /** On the channels that made steps invalid, and on these members of the reference. */
    List<String> sentences(TrialRecording source, List<String> reference) {
        ChannelLayout layout = source.layout();
        Set<Integer> common = reference.stream().map(layout::indexOf).collect(Collectors.toSet());
        List<String> essential = new ArrayList<>();
        List<String> others = new ArrayList<>();
        byChannel.forEach((channel, entry) -> {
            if (entry.essential || common.contains(channel)) {
                (entry.essential ? essential : others)
                        .add(layout.plainName(channel) + " is " + entry.defect.words() + " (first at "
                                + Math.round((double) entry.sample / layout.rateHz()) + " s)");
            }
        });
        return Stream.of(
                        sentence(
                                source,
                                essential,
                                "Steps have no score meanwhile; if that is often, train with other --channels."),
                        sentence(source, others, "That changes the model's reference, and so its scores."))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Optional<String> sentence(TrialRecording source, List<String> found, String consequence) {
        return found.isEmpty()
                ? Optional.empty()
                : Optional.of("In " + source.fileName() + ", "
                        + (found.size() > MOST_NAMED
                                ? found.get(0) + ", and " + (found.size() - 1) + " more channels fail"
                                : Words.list(found))
                        + ". " + consequence);
    }
}
