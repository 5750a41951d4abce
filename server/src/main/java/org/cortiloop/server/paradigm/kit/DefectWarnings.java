package org.cortiloop.server.paradigm.kit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.quality.Defect;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.core.Event;

/** Gathers the channels that went bad in a step into one warning for each kind of defect. */
final class DefectWarnings implements QualityWatch.Listener {
    private static final int MAX_NAMED = 8;

    private record Kind(Defect defect, boolean essential) {}

    private final List<String> names;
    private final Map<Kind, List<String>> found = new LinkedHashMap<>();

    DefectWarnings(ChannelLayout layout) {
        names = layout.names();
    }

    @Override
    public void onDefect(int channel, Defect defect, boolean essential) {
        found.computeIfAbsent(new Kind(defect, essential), kind -> new ArrayList<>())
                .add(ChannelLayout.plain(names.get(channel)));
    }

    void flush(Consumer<Event> events) {
        if (!found.isEmpty()) {
            found.forEach((kind, channels) -> events.accept(Event.now(
                    Event.WARNING,
                    Event.Origin.LOOP,
                    Map.of("message", sentence(kind, channels), "channels", channels))));
            found.clear();
        }
    }

    private static String sentence(Kind kind, List<String> channels) {
        String subject = channels.size() == 1
                ? "Channel " + channels.get(0) + " is "
                : channels.size() <= MAX_NAMED
                        ? "Channels " + Words.list(channels) + " are "
                        : channels.size() + " channels are ";
        return subject
                + kind.defect().words()
                + (kind.essential()
                        ? ", so feedback is off meanwhile; check the contact."
                        : "; check the contact, or list it under signal.badChannels.");
    }
}
