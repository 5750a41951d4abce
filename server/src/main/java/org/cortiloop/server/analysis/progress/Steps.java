package org.cortiloop.server.analysis.progress;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Outage;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.replay.Playback;
import org.cortiloop.server.engine.session.DecisionRows;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.trials.RestInputs;
import org.cortiloop.server.engine.trials.VideoCount;

/** The decisions and {@code trial} events of a recorded session, or of a rest recording that goes through the loop now. */
final class Steps {
    private static final long NEVER = Long.MAX_VALUE;
    private static final double SETTLING_S = 1;
    private static final double LONGEST_COURSE_S = 30;

    private record Step(long sample, boolean rest, boolean intent, boolean on, boolean valid, boolean held) {
        boolean isEvidence() {
            return valid && !held;
        }
    }

    /** From the sample before it to the one at which it ended. A gap has no length. */
    private record Loss(long from, long to) {}

    private final double rateHz;
    private final List<Step> steps = new ArrayList<>();
    private final List<Event> trialEvents = new ArrayList<>();

    private final List<Loss> outages = new ArrayList<>();
    private long lateSince = NEVER;
    private long firstPulse = NEVER;
    private double lastScore = Double.NaN;

    private Steps(double rateHz) {
        this.rateHz = rateHz;
    }

    static Steps of(Session session) throws IOException {
        Steps steps = new Steps(session.layout().rateHz());
        session.events().forEach(steps::add);
        boolean stimulates = session.protocol().common().stimulation() != null;
        try (DecisionRows rows = session.decisions()) {
            Decision decision = new Decision();
            while (rows.next(decision)) {
                decision.held = stimulates && steps.repeatsAfterPulse(decision);
                steps.add(decision);
            }
        }
        return steps;
    }

    static Steps ofRest(Recording recording, Protocol protocol) throws IOException {
        Steps steps = new Steps(recording.layout().rateHz());
        try (Paradigm paradigm = protocol.createParadigm(recording.layout())) {
            Tally tally = paradigm.newTally();
            Playback.play(recording, RestInputs.eventsOf(recording), paradigm, (decision, computeNs) -> {
                steps.add(decision);
                tally.add(decision, steps::add);
            });
            tally.finish(steps::add);
        }
        return steps;
    }

    long count() {
        return steps.size();
    }

    long invalidCount() {
        return steps.stream().filter(step -> !step.valid()).count();
    }

    /** Numbered on from the trials that came before. */
    List<TrialResult> trials(int before, double stepS) {
        List<TrialResult> trials = new ArrayList<>();
        for (Event event : trialEvents) {
            int first = indexOf(event.sample());
            int end = first + (int) event.whole("steps");
            // A session that was cut short may have lost the steps of its last trial.
            if (end > first && end <= steps.size()) {
                trials.add(trial(before + trials.size() + 1, event, first, end, stepS));
            }
        }
        return trials;
    }

    /** The share of these trials with the switch on, from the cue for as long as most of them last. */
    double[] intentAfterCue(List<TrialResult> trials) {
        double lengthS = Descriptive.median(Measures.values(trials, trial -> trial.moveS() + trial.restS()));
        double[] on = new double
                [trials.isEmpty() ? 0 : (int) (Math.min(LONGEST_COURSE_S, lengthS) / SessionResult.COURSE_STEP_S)];
        int[] counted = new int[on.length];
        for (TrialResult trial : trials) {
            for (int i = 0; i < on.length && i * SessionResult.COURSE_STEP_S <= trial.moveS() + trial.restS(); i++) {
                int index = indexOf(Math.round((trial.cueS() + i * SessionResult.COURSE_STEP_S) * rateHz));
                Step step = steps.get(Math.min(index, steps.size() - 1));
                on[i] += step.isEvidence() && step.intent() ? 1 : 0;
                counted[i] += step.isEvidence() ? 1 : 0;
            }
        }
        Arrays.setAll(on, i -> on[i] / Math.max(1, counted[i]));
        return on;
    }

    private void add(Decision decision) {
        steps.add(new Step(
                decision.sample,
                decision.phase.equals(Decision.REST),
                decision.intent,
                decision.on,
                decision.valid,
                decision.held));
        lastScore = decision.score;
    }

    /** No row says that it was held. But a held step has the score of the one before to the bit, which no other has. */
    private boolean repeatsAfterPulse(Decision decision) {
        return decision.valid && decision.sample > firstPulse && Double.compare(decision.score, lastScore) == 0;
    }

    private void add(Event event) {
        if (event.is("trial")) {
            trialEvents.add(event);
        } else if (StimulusEvents.wasGiven(event) || event.is(Event.MARKER)) {
            // Any marker may be the sync of a stimulator.
            firstPulse = Math.min(firstPulse, event.arrived());
        } else if (Outage.isGap(event, rateHz)) {
            outages.add(new Loss(event.sample(), event.sample()));
        } else if (event.is(Event.STALE)) {
            lateSince = Math.min(lateSince, event.arrived());
        } else if (event.is(Event.FRESH) && lateSince < event.arrived()) {
            outages.add(new Loss(lateSince, event.arrived()));
            lateSince = NEVER;
        }
    }

    /** Release 1 scored such a movement. */
    private boolean hadOutage(List<Step> move) {
        long first = move.get(0).sample();
        long last = move.get(move.size() - 1).sample();
        return outages.stream()
                .anyMatch(loss -> loss.from() < last
                        && loss.to() >= first
                        && (loss.from() == loss.to()
                                || Outage.isLongEnough(Math.min(last, loss.to()) - loss.from(), rateHz)));
    }

    private TrialResult trial(int number, Event event, int first, int end, double stepS) {
        int restEnd = end;
        while (restEnd < steps.size() && steps.get(restEnd).rest()) {
            restEnd++;
        }
        List<Step> move = steps.subList(first, end);
        List<Step> rest = steps.subList(end, restEnd);
        double cueS = secondsBefore(first);
        double moveS = secondsBefore(end) - cueS;
        VideoCount video = new VideoCount();
        move.forEach(step -> video.add(step.valid(), step.held(), step.on()));
        return new TrialResult(
                number,
                (int) event.whole("run"),
                cueS,
                moveS,
                secondsBefore(restEnd) - secondsBefore(end),
                Boolean.TRUE.equals(event.details().get("scored")) && video.suffices() && !hadOutage(move),
                true,
                "",
                video.share(),
                video.onSteps() == 0 ? null : video.stretchS(stepS),
                move.stream()
                        .filter(Step::on)
                        .findFirst()
                        .map(step -> (double) step.sample() / rateHz - cueS)
                        .orElse(null),
                intent(settled(move, stepS)),
                intent(rest),
                intent(settled(rest, stepS)));
    }

    private static List<Step> settled(List<Step> phase, double stepS) {
        return phase.subList(Math.min(phase.size() / 2, (int) Math.round(SETTLING_S / stepS)), phase.size());
    }

    private static TrialResult.Intent intent(List<Step> some) {
        return new TrialResult.Intent(
                (int) some.stream()
                        .filter(step -> step.isEvidence() && step.intent())
                        .count(),
                (int) some.stream().filter(Step::isEvidence).count());
    }

    private double secondsBefore(int index) {
        return index == 0 ? 0 : (double) steps.get(index - 1).sample() / rateHz;
    }

    private int indexOf(long sample) {
        int found = Collections.binarySearch(
                steps, new Step(sample, false, false, false, false, false), Comparator.comparingLong(Step::sample));
        return found >= 0 ? found : -found - 1;
    }
}
