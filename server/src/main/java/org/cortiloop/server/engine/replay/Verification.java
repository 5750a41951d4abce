package org.cortiloop.server.engine.replay;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.session.DecisionRows;
import org.cortiloop.server.engine.session.Seal;
import org.cortiloop.server.engine.session.Session;
import org.jspecify.annotations.Nullable;

/**
 * What came of replaying a session and comparing it with its record.
 *
 * @param identical whether no file was altered, and every step that could be checked came out the same
 * @param complete false if the session or one of its files was cut short
 * @param tolerance how far numbers were allowed to differ: 0 unless the session has a numerics version that this release does not know
 * @param difference the first one, for people
 */
public record Verification(
        boolean identical,
        boolean complete,
        boolean simulated,
        long steps,
        long verifiedSamples,
        double tolerance,
        @Nullable String difference,
        Seal seal) {
    private static final double TOLERANCE_ACROSS_VERSIONS = 1e-6;

    public static Verification of(Session session) throws IOException {
        return of(session, Seal.of(session.folder()));
    }

    /** For a session whose seal is broken, and which can no longer be replayed. */
    public static Verification ofUnreadable(Seal seal) {
        return new Verification(false, false, false, 0, 0, 0, seal.warning().orElseThrow(), seal);
    }

    public static Verification of(Session session, Seal seal) throws IOException {
        int version = session.info().numericsVersion();
        double tolerance = Numerics.of(version).version() == version ? 0 : TOLERANCE_ACROSS_VERSIONS;
        try (Paradigm paradigm = session.protocol().createParadigm(session.layout());
                DecisionRows rows = session.decisions()) {
            Comparison comparison = new Comparison(session, seal, rows, tolerance);
            Playback.play(session, Playback.inputsOf(session), paradigm, comparison);
            return comparison.finish();
        }
    }

    private static final class Comparison implements Playback.Listener {
        private final Session session;
        private final Seal seal;
        private final DecisionRows rows;
        private final double tolerance;
        /** Beyond this sample an event or a sample may have been lost, so a difference proves nothing. */
        private final long eventsKnownUntil;

        private final Map<Long, Double> requests = new HashMap<>();
        private final Decision recorded = new Decision();
        private long steps;
        private int requestsReplayed;
        private long verifiedSamples;
        private boolean cut;
        private @Nullable String difference;

        Comparison(Session session, Seal seal, DecisionRows rows, double tolerance) {
            this.seal = seal;
            this.session = session;
            this.rows = rows;
            this.tolerance = tolerance;
            session.events().stream()
                    .filter(StimulusEvents::answersRequest)
                    .forEach(event -> requests.merge(event.arrived(), StimulusEvents.askedMa(event), Double::sum));
            eventsKnownUntil = session.end().isPresent()
                    ? Long.MAX_VALUE
                    : Math.min(
                            session.events().stream()
                                    .mapToLong(Event::arrived)
                                    .max()
                                    .orElse(0),
                            seal.state() == Seal.State.UNFINISHED ? seal.sealedSamples() : Long.MAX_VALUE);
        }

        @Override
        public void onDecision(Decision replayed, long computeNs) throws IOException {
            if (cut || difference != null) {
                return;
            }
            recorded.pulseMa = requests.getOrDefault(replayed.sample, 0.0);
            if (!rows.next(recorded)) {
                cut = true;
            } else if (same(recorded, replayed)) {
                steps++;
                requestsReplayed += replayed.pulseMa > 0 ? 1 : 0;
                verifiedSamples = replayed.sample;
            } else if (replayed.sample > eventsKnownUntil
                    || (replayed.sample == eventsKnownUntil && replayed.pulseMa > recorded.pulseMa)) {
                cut = true;
            } else {
                difference = "Step " + (steps + 1) + " was recorded as " + describe(recorded) + ", and replays as "
                        + describe(replayed) + ".";
            }
        }

        Verification finish() throws IOException {
            if (!cut && difference == null && session.isComplete() && rows.next(recorded)) {
                difference =
                        "The step at sample " + recorded.sample + " was recorded, but the signal does not give it.";
            }
            if (!cut && difference == null && session.isComplete() && requests.size() != requestsReplayed) {
                difference =
                        requests.size() + " stimuli were recorded, and the replay asks for " + requestsReplayed + ".";
            }
            seal.warning().ifPresent(altered -> difference = difference == null ? altered : altered + " " + difference);
            return new Verification(
                    difference == null,
                    session.isComplete() && !cut && seal.state() != Seal.State.UNFINISHED,
                    session.simulated(),
                    steps,
                    verifiedSamples,
                    tolerance,
                    difference,
                    seal);
        }

        private boolean same(Decision first, Decision second) {
            return first.sample == second.sample
                    && first.phase.equals(second.phase)
                    && first.intent == second.intent
                    && first.on == second.on
                    && first.valid == second.valid
                    && near(first.score, second.score)
                    && near(first.value, second.value)
                    && near(first.pulseMa, second.pulseMa)
                    && first.columnNames.equals(second.columnNames)
                    && IntStream.range(0, first.columnNames.size())
                            .allMatch(i -> near(first.columns[i], second.columns[i]));
        }

        private boolean near(double first, double second) {
            return Double.compare(first, second) == 0
                    || Math.abs(first - second) <= tolerance * Math.max(1, Math.abs(second));
        }

        private static String describe(Decision decision) {
            return "(sample " + decision.sample + ", " + decision.phase + ", score " + decision.score + ", value "
                    + decision.value + ", intent " + decision.intent + ", on " + decision.on + ", valid "
                    + decision.valid + ", stimulus " + decision.pulseMa + " mA"
                    + IntStream.range(0, decision.columnNames.size())
                            .mapToObj(i -> ", " + decision.columnNames.get(i) + " " + decision.columns[i])
                            .collect(Collectors.joining())
                    + ")";
        }
    }
}
