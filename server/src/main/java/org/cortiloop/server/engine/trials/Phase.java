package org.cortiloop.server.engine.trials;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.session.DecisionRows;
import org.cortiloop.server.engine.session.Session;

/**
 * A stretch of a recording in which the patient had one instruction.
 *
 * @param end the first frame after it
 */
public record Phase(String name, long start, long end) {
    /** The phases that a session's loop went through, to the nearest step. */
    public static List<Phase> of(Session session) throws IOException {
        List<Phase> phases = new ArrayList<>();
        try (DecisionRows rows = session.decisions()) {
            Decision step = new Decision();
            String name = Decision.IDLE;
            long start = 0;
            long end = 0;
            while (rows.next(step)) {
                if (!step.phase.equals(name)) {
                    phases.add(new Phase(name, start, end));
                    name = step.phase;
                    start = end;
                }
                end = step.sample;
            }
            phases.add(new Phase(name, start, end));
        }
        return phases;
    }

    /** Phases of movement and rest, each from its marker to the next marker of either kind. */
    public static List<Phase> of(Recording recording, List<String> moveMarkers, List<String> restMarkers) {
        List<Phase> phases = new ArrayList<>();
        for (Marker marker : recording.markers()) {
            boolean move = moveMarkers.stream().anyMatch(marker::matches);
            boolean rest = restMarkers.stream().anyMatch(marker::matches);
            if (move && rest) {
                throw new InputException("The marker '" + marker.label()
                        + "' stands for both movement and rest; take it out of one list.");
            }
            if ((move || rest) && marker.sample() >= 0 && marker.sample() < recording.sampleCount()) {
                if (!phases.isEmpty()) {
                    Phase before = phases.remove(phases.size() - 1);
                    phases.add(new Phase(before.name(), before.start(), marker.sample()));
                }
                phases.add(new Phase(move ? Decision.MOVE : Decision.REST, marker.sample(), recording.sampleCount()));
            }
        }
        return phases;
    }

    public boolean is(String otherName) {
        return name.equals(otherName);
    }

    public long samples() {
        return end - start;
    }
}
