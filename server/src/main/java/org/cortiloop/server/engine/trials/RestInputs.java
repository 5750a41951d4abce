package org.cortiloop.server.engine.trials;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.session.Session;

/** Makes a rest recording into input for the feedback loop, whose own cues and markers then play no part. */
public final class RestInputs {
    /** The phase of the {@code rest} paradigm. */
    public static final String PHASE = "baseline";

    private RestInputs() {}

    /** A rest session's baseline phases; of anything else, the whole. */
    public static List<Phase> stretchesOf(Recording recording) throws IOException {
        List<Phase> marked = recording instanceof Session session
                ? Phase.of(session).stream().filter(phase -> phase.is(PHASE)).toList()
                : List.of();
        return marked.isEmpty() ? List.of(new Phase(PHASE, 0, recording.sampleCount())) : marked;
    }

    /** A run over each stretch, and the recording's gaps. */
    public static List<Event> eventsOf(Recording recording) throws IOException {
        List<Event> events = new ArrayList<>();
        for (Phase stretch : stretchesOf(recording)) {
            events.add(Event.command(Event.START).arrivedAt(stretch.start()));
            events.add(Event.command(Event.STOP).arrivedAt(stretch.end()));
        }
        recording.gaps().forEach(gap -> events.add(Event.gap(gap.lostSamples()).arrivedAt(gap.sample())));
        events.sort(Comparator.comparingLong(Event::arrived));
        return events;
    }
}
