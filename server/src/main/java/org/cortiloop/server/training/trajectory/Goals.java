package org.cortiloop.server.training.trajectory;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.replay.Stretches;
import org.cortiloop.server.engine.session.DecisionRows;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.paradigm.trajectory.ReachingColumn;
import org.cortiloop.server.paradigm.trajectory.TrajectorySettings;

/** Where a session's task asked the patient to be. */
final class Goals {
    static final List<String> NAMES = List.of("x", "y");

    private final List<double[]> rows = new ArrayList<>();
    private final Stretches stale;
    private int next;

    /** Throws {@link InputException} unless the input is a session of this paradigm. */
    Goals(Job.Input input) throws IOException {
        if (!(input.recording() instanceof Session session) || settingsOf(input).isEmpty()) {
            throw new InputException(input.path() + " is no session of the trajectory paradigm, so it has no task to"
                    + " take targets from; when training, name the channels that hold the movement with --targets.");
        }
        stale = Stretches.staleIn(session);
        try (DecisionRows decisions = session.decisions()) {
            if (!decisions.columnNames().equals(ReachingColumn.NAMES)) {
                throw new InputException(
                        input.path() + ": decisions.csv lacks the paradigm's columns; restore it from a copy.");
            }
            for (Decision step = new Decision(); decisions.next(step); ) {
                rows.add(new double[] {
                    (double) step.sample, ReachingColumn.GOAL_X.in(step), ReachingColumn.GOAL_Y.in(step)
                });
            }
        }
    }

    /** As the session ended with them. */
    static Optional<TrajectorySettings> settingsOf(Job.Input input) {
        return input.recording() instanceof Session session
                        && session.lastProtocol().settings() instanceof TrajectorySettings settings
                ? Optional.of(settings)
                : Optional.empty();
    }

    /** Whether the screen lagged behind any of these samples, and so did not show what was recorded with them. */
    boolean lagged(long first, long end) {
        return stale.touch(first, end);
    }

    /** What was on the screen when so many samples had come, or NaN. The counts must not fall from call to call. */
    double[] shownAt(long samples) {
        while (next < rows.size() && rows.get(next)[0] < (double) samples) {
            next++;
        }
        // Past the last step nothing is known.
        return next == 0 || next == rows.size()
                ? new double[] {Double.NaN, Double.NaN}
                : Arrays.copyOfRange(rows.get(next - 1), 1, 3);
    }
}
