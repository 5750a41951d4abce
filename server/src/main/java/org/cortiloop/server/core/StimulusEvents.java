package org.cortiloop.server.core;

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

    private StimulusEvents() {}

    public static boolean wasGiven(Event event) {
        return event.is(STIMULUS) && Boolean.TRUE.equals(event.details().get("given"));
    }

    public static double askedMa(Event stimulus) {
        return stimulus.details().get("askedMa") instanceof Number number ? number.doubleValue() : 0;
    }

    /** The marker that stands for a given stimulus in the signal's files: {@code S} and the amplitude in milliamperes. */
    public static Marker markerOf(Event given) {
        return new Marker(
                given.sample(),
                Math.max(1, given.whole("blankSamples")),
                "Stimulus",
                "S " + Words.number(askedMa(given)));
    }
}
