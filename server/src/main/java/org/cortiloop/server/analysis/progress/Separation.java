package org.cortiloop.server.analysis.progress;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.statistics.RankSum;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.replay.Playback;
import org.cortiloop.server.engine.session.DecisionRows;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.session.SessionFiles;
import org.jspecify.annotations.Nullable;

/**
 * How well movement stood out from rest in one session, as the AUC over its settled steps. The model that the first learning
 * session left never changes, so a rise under it is the patient's, and what the live decoder has beyond that is its own.
 *
 * @param session its place in the report, from 1
 * @param liveAuc of the scores that the session recorded
 * @param firstModelAuc on the same steps; null for the session that left that model, and for a signal that does not suit it
 */
public record Separation(
        int session, double liveAuc, @Nullable Double firstModelAuc) {
    private record Step(long sample, boolean moving, double score) {}

    /** For the first session that left a model and those after it, if there are any. */
    static List<Separation> of(List<Path> folders, Consumer<String> notes) throws IOException {
        int first = IntStream.range(0, folders.size() - 1)
                .filter(i -> Files.isRegularFile(folders.get(i).resolve(SessionFiles.LEARNED_MODEL)))
                .findFirst()
                .orElse(folders.size());
        List<Separation> all = new ArrayList<>();
        for (int i = first; i < folders.size(); i++) {
            try (Session session = Session.open(folders.get(i))) {
                List<Step> steps = settledSteps(session);
                double live = auc(steps);
                double fixed = Double.NaN;
                try {
                    fixed = i == first
                            ? Double.NaN
                            : auc(rescored(steps, session, folders.get(first).resolve(SessionFiles.LEARNED_MODEL)));
                } catch (InputException unsuited) {
                    notes.accept("The first model cannot score session " + (i + 1) + ". " + Words.reason(unsuited));
                }
                if (!Double.isNaN(live)) {
                    all.add(new Separation(i + 1, live, Double.isNaN(fixed) ? null : fixed));
                }
            }
        }
        return all;
    }

    /** Without the steps that were held, and those before there was a decoder: their score is that of the step before. */
    private static List<Step> settledSteps(Session session) throws IOException {
        List<Step> settled = new ArrayList<>();
        List<Step> phase = new ArrayList<>();
        Decision before = new Decision();
        Decision step = new Decision();
        long start = 0;
        try (DecisionRows rows = session.decisions()) {
            while (true) {
                boolean more = rows.next(step);
                if (!more || !step.phase.equals(before.phase)) {
                    double from =
                            (double) start + Math.min(session.layout().rateHz(), (double) (before.sample - start) / 2);
                    phase.stream().filter(one -> (double) one.sample() > from).forEach(settled::add);
                    phase.clear();
                    start = before.sample;
                }
                if (!more) {
                    return settled;
                }
                if (step.valid && step.score != before.score && !step.phase.equals(Decision.IDLE)) {
                    phase.add(new Step(step.sample, step.phase.equals(Decision.MOVE), step.score));
                }
                before.copyFrom(step);
            }
        }
    }

    private static List<Step> rescored(List<Step> steps, Session session, Path model) throws IOException {
        Protocol fixed = session.protocol()
                .withValue("classifier", Map.of("model", model.toAbsolutePath().toString()));
        Map<Long, Double> scores = new HashMap<>();
        try (Paradigm paradigm = fixed.createParadigm(session.layout())) {
            Playback.play(session, Playback.inputsOf(session), paradigm, (step, computeNs) -> {
                if (step.valid) {
                    scores.put(step.sample, step.score);
                }
            });
        }
        return steps.stream()
                .flatMap(step -> Stream.ofNullable(scores.get(step.sample()))
                        .map(score -> new Step(step.sample(), step.moving(), score)))
                .toList();
    }

    /** NaN unless there is both movement and rest. */
    private static double auc(List<Step> steps) {
        double[] moving =
                steps.stream().filter(Step::moving).mapToDouble(Step::score).toArray();
        double[] resting = steps.stream()
                .filter(step -> !step.moving())
                .mapToDouble(Step::score)
                .toArray();
        return moving.length == 0 || resting.length == 0 ? Double.NaN : RankSum.auc(moving, resting);
    }
}
