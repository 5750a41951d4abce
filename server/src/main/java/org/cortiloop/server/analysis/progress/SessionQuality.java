package org.cortiloop.server.analysis.progress;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.session.DecisionRows;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.trials.Phase;

/** The {@link FeedbackQuality} of the values that a session recorded. */
final class SessionQuality {
    private SessionQuality() {}

    /** Takes the phases of movement and rest, and in them the steps of a run that were valid; a held one counts with the value that the patient saw. */
    static FeedbackQuality of(Session session, List<Phase> phases, double stepS) throws IOException {
        double rateHz = session.layout().rateHz();
        List<FeedbackQuality.Stretch> stretches = new ArrayList<>();
        try (DecisionRows rows = session.decisions()) {
            Decision step = new Decision();
            boolean more = rows.next(step);
            for (Phase phase : phases) {
                DoubleStream.Builder timesS = DoubleStream.builder();
                DoubleStream.Builder values = DoubleStream.builder();
                for (; more && step.sample <= phase.end(); more = rows.next(step)) {
                    if (step.valid && !step.phase.equals(Decision.IDLE)) {
                        timesS.add((double) step.sample / rateHz);
                        values.add(step.value);
                    }
                }
                if (phase.is(Decision.MOVE) || phase.is(Decision.REST)) {
                    stretches.add(new FeedbackQuality.Stretch(
                            phase.is(Decision.MOVE),
                            (double) phase.start() / rateHz,
                            timesS.build().toArray(),
                            values.build().toArray()));
                }
            }
        }
        return FeedbackQuality.of(stretches, 1000 * stepS);
    }
}
