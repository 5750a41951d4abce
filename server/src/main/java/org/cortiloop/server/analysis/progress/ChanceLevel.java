package org.cortiloop.server.analysis.progress;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.statistics.Folds;
import org.cortiloop.dsp.statistics.RankSum;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.report.ReportKind;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.trials.Rejection;
import org.jspecify.annotations.Nullable;

/** Cuts rest recordings into a session's trials, sends them through its loop, and tests the session against them. */
final class ChanceLevel {
    /** Shorter runs would give measures that are mostly noise. */
    private static final int LEAST_RUN_TRIALS = 5;

    private final List<Path> files;
    private final Function<Path, Recording> opener;
    private final Rejection rules;
    /** For each protocol, the scored trials of each unbroken stretch of rest. */
    private final Map<String, List<List<TrialResult>>> known = new HashMap<>();

    private final Set<String> notes = new LinkedHashSet<>();
    private boolean simulated;

    ChanceLevel(List<Path> files, Function<Path, Recording> opener, Rejection sessionRules) {
        this.files = files;
        this.opener = opener;
        rules = new Rejection(sessionRules.varianceFactor(), null, sessionRules.emgFactor(), Set.of(), Set.of());
    }

    Collection<String> notes() {
        return notes;
    }

    boolean simulated() {
        return simulated;
    }

    /** Null if there is no rest recording. */
    SessionResult.@Nullable Chance against(FeedbackSetup setup, List<TrialResult> trials, List<SessionResult.Run> runs)
            throws IOException {
        if (files.isEmpty()) {
            return null;
        }
        Protocol protocol = setup.forRest(trials);
        String key = protocol.toYaml(null);
        List<List<TrialResult>> stretches = known.get(key);
        if (stretches == null) {
            stretches = play(new FeedbackSetup(protocol));
            known.put(key, stretches);
        }
        int runTrials = runs.stream()
                .mapToInt(run -> run.measures().scoredTrials())
                .max()
                .orElse(0);
        List<SessionResult.Run> restRuns = cut(stretches, Math.max(LEAST_RUN_TRIALS, runTrials));
        List<TrialResult> restTrials = stretches.stream().flatMap(List::stream).toList();
        Map<String, RankSum> tests = new LinkedHashMap<>();
        for (Measure measure : Measure.values()) {
            test(measure.ofEach(runs), measure.ofEach(restRuns)).ifPresent(found -> tests.put(measure.key(), found));
        }
        return new SessionResult.Chance(
                Measures.of(restTrials),
                restRuns,
                tests,
                canBeSignificant(Measure.VPT.ofEach(runs).length, restRuns.size()),
                test(videoShares(trials), videoShares(restTrials)).orElse(null));
    }

    static Optional<RankSum> test(double[] first, double[] second) {
        return first.length == 0 || second.length == 0 ? Optional.empty() : Optional.of(RankSum.of(first, second));
    }

    /** The smallest two-sided p is 2 over the number of ways to split the values. */
    static boolean canBeSignificant(int first, int second) {
        double ways = 1;
        for (int i = 1; i <= first; i++) {
            ways = ways * (second + i) / i;
        }
        return 2 / ways < SessionResult.ALPHA;
    }

    private static double[] videoShares(List<TrialResult> trials) {
        return trials.stream()
                .filter(TrialResult::counts)
                .mapToDouble(TrialResult::videoShare)
                .toArray();
    }

    /** A long recording gives several runs, each about as long as the session's. */
    private static List<SessionResult.Run> cut(List<List<TrialResult>> stretches, int runTrials) {
        List<SessionResult.Run> runs = new ArrayList<>();
        for (List<TrialResult> stretch : stretches) {
            Folds parts = Folds.roundedDown(stretch.size(), Math.max(1, stretch.size() / runTrials));
            for (int part = 0; part < parts.count(); part++) {
                runs.add(new SessionResult.Run(
                        runs.size() + 1, Measures.of(stretch.subList(parts.startOf(part), parts.startOf(part + 1)))));
            }
        }
        return runs;
    }

    private List<List<TrialResult>> play(FeedbackSetup setup) throws IOException {
        List<List<TrialResult>> stretches = new ArrayList<>();
        for (Path file : files) {
            try (Recording recording = opener.apply(file)) {
                simulated |= recording.simulated();
                if (recording instanceof Session session
                        && !session.info().report().equals(ReportKind.BASELINE)) {
                    notes.add("The baseline " + file + " is a " + session.info().paradigm()
                            + " session; it gives the chance level only if the patient rested throughout.");
                }
                stretches.addAll(stretchesOf(file, recording, setup));
            }
        }
        return stretches;
    }

    private Collection<List<TrialResult>> stretchesOf(Path file, Recording recording, FeedbackSetup setup)
            throws IOException {
        try {
            List<TrialResult> trials = TrialJudge.judge(
                    Steps.ofRest(recording, setup.protocol()).trials(0, setup.stepS()), recording, setup, rules);
            // A dead channel keeps the video off, which would pass for a chance level of 0.
            Map<Integer, List<TrialResult>> byRun = trials.stream()
                    .filter(trial -> trial.counts() && trial.settledMove().steps() > 0)
                    .collect(Collectors.groupingBy(TrialResult::run, TreeMap::new, Collectors.toList()));
            if (byRun.isEmpty()) {
                throw new InputException(
                        "It gives no scored trial, being too short or without signal; record a minute of rest at least.");
            }
            return byRun.values();
        } catch (InputException e) {
            throw new InputException(
                    "The baseline " + file + " does not suit a session's protocol. " + Words.reason(e), e);
        }
    }
}
