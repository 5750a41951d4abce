package org.cortiloop.server.live;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.cortiloop.drivers.recording.SimulationLabel;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.protocol.Protocol;
import org.jspecify.annotations.Nullable;

/** Warns when a run waits for markers that do not come. It runs behind the loop, and changes no decision. */
final class CueWatch {
    /** How much of a run may pass with no cue at all, and with some of the named ones still missing. */
    private static final double FOR_ANY_S = 20, FOR_ALL_S = 120;

    private static final int MAX_LISTED = 8;

    private final double stepS;
    private final boolean waitsForMarkers;
    private final Set<String> labelsSeen = new TreeSet<>();
    private Protocol protocol;
    private List<String> named;
    private List<String> missing;
    private long runSteps;
    private boolean warned;

    CueWatch(Protocol protocol, Paradigm paradigm) {
        this.protocol = protocol;
        stepS = paradigm.stepMs() / 1000;
        waitsForMarkers = !paradigm.givesCues();
        named = protocol.requiredMarkers();
        missing = new ArrayList<>(named);
    }

    void onEvent(Event event) {
        if (waitsForMarkers && event.is(Event.MARKER)) {
            Marker marker = event.toMarker();
            missing.removeIf(marker::matches);
            if (labelsSeen.size() < MAX_LISTED && !SimulationLabel.is(marker)) {
                labelsSeen.add(marker.label());
            }
        } else if (waitsForMarkers && event.is(Event.CHANGE)) {
            protocol = protocol.after(event);
            List<String> next = protocol.requiredMarkers();
            if (!next.equals(named)) {
                named = next;
                missing = new ArrayList<>(next);
                runSteps = 0;
                warned = false;
            }
        }
    }

    /** Returns the warning, once, when it is due. */
    @Nullable
    String onDecision(Decision decision) {
        runSteps += decision.run > 0 ? 1 : 0;
        double runS = (double) runSteps * stepS;
        return (runS >= FOR_ANY_S && hasNoCue()) || (runS >= FOR_ALL_S && !missing.isEmpty()) ? warning() : null;
    }

    /** For a session whose runs were too short to be warned of. */
    @Nullable
    String atEnd() {
        return runSteps > 0 && hasNoCue() ? warning() : null;
    }

    private boolean hasNoCue() {
        return named.isEmpty() ? labelsSeen.isEmpty() : missing.size() == named.size();
    }

    private @Nullable String warning() {
        if (warned || !waitsForMarkers) {
            return null;
        }
        warned = true;
        String names = missing.stream().map(name -> " '" + name + "'").collect(Collectors.joining(" or"));
        return "The run takes its cues from markers, and no marker" + names + " has come in "
                + Math.round((double) runSteps * stepS) + " s; "
                + (labelsSeen.isEmpty()
                        ? "check the trigger cable and the program that gives the cues."
                        : "the amplifier has sent " + Words.list(labelsSeen) + ", so check the names in the protocol.");
    }
}
