package org.cortiloop.server.engine.core;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Marker;

/** The events of stimulation, as a paradigm reads them. */
public final class StimulusEvents {
    public static final String ARMED = "armed";
    public static final String DISARMED = "disarmed";
    /**
     * The outcome of one request; exactly one follows each. It {@code arrived} at the step that asked. If the stimulus was
     * given, its {@code sample} is where the artefact is expected to begin.
     */
    public static final String STIMULUS = "stimulus";

    private static final String INHERITED = "inherited";

    private StimulusEvents() {}

    public static boolean wasGiven(Event event) {
        return event.is(STIMULUS) && Boolean.TRUE.equals(event.details().get("given"));
    }

    /** Whether it answers a request of its own session's loop, and is not just a replayed signal's artefact. */
    public static boolean answersRequest(Event event) {
        return event.is(STIMULUS) && !event.details().containsKey(INHERITED);
    }

    /** For a replay under another protocol, which asks for nothing: pulses stay, since they are in the signal. */
    public static Stream<Event> inherit(Event event) {
        if (!wasGiven(event)) {
            return event.is(STIMULUS) || event.is(ARMED) || event.is(DISARMED) ? Stream.empty() : Stream.of(event);
        }
        Map<String, Object> details = new HashMap<>(event.details());
        details.put(INHERITED, true);
        return Stream.of(new Event(STIMULUS, event.origin(), event.sample(), event.arrived(), details));
    }

    public static double askedMa(Event stimulus) {
        return stimulus.details().get("askedMa") instanceof Number number ? number.doubleValue() : 0;
    }

    /** The marker that stands for a given stimulus in the signal's files: one that no cue can be taken for. */
    public static Marker markerOf(Event given) {
        return new Marker(
                given.sample(),
                Math.max(1, given.whole("blankSamples")),
                "Stimulus",
                "Pulse " + Words.number(askedMa(given)) + " mA");
    }
}
