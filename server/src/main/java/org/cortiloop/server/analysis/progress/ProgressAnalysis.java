package org.cortiloop.server.analysis.progress;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.RankSum;
import org.cortiloop.dsp.statistics.Trend;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.trials.Phase;
import org.cortiloop.server.engine.trials.Rejection;
import org.cortiloop.server.engine.trials.SelfPaced;
import org.cortiloop.server.plot.Numerals;
import org.jspecify.annotations.Nullable;

/** Works out a {@link ProgressResult} from what sessions recorded. Only rest recordings go through the loop again. */
public final class ProgressAnalysis {
    public static final int TREND_DRAWS = 100_000;
    private static final int LEAST_TREND_SESSIONS = 3;
    /** A run of two minutes commonly misses {@code feedback.falseRateAtRest} by up to this factor. */
    private static final double TOLERATED_EXCESS = 1.5;

    /** Successive runs under one protocol. */
    private record Part(FeedbackSetup setup, List<TrialResult> trials) {}

    private final ChanceLevel chance;
    private final Rejection rules;
    private final List<SessionResult> sessions = new ArrayList<>();
    private final IdentityHashMap<SessionResult, Path> folders = new IdentityHashMap<>();
    private int trialCount;

    private ProgressAnalysis(ChanceLevel chance, Rejection rules) {
        this.chance = chance;
        this.rules = rules;
    }

    /**
     * Analyses at least one motor-feedback session, in the order given.
     *
     * @param movement the channels that show movement; empty to go by the cues
     * @param opener opens the baselines
     * @param earlierNotes go before those of the analysis
     */
    public static ProgressResult of(
            List<Path> folders,
            List<Path> baselines,
            Rejection rules,
            List<String> movement,
            Function<Path, Recording> opener,
            List<String> earlierNotes)
            throws IOException {
        ProgressAnalysis analysis = new ProgressAnalysis(new ChanceLevel(baselines, opener, rules), rules);
        List<String> notes = new ArrayList<>(earlierNotes);
        for (Path folder : folders) {
            try (Session session = Session.open(folder)) {
                List<Phase> phases = Phase.of(session);
                if (!movement.isEmpty()) {
                    Consumer<String> note = sentence -> notes.add(folder.getFileName() + ": " + sentence);
                    SelfPaced paced = SelfPaced.of(session, movement, note);
                    note.accept(
                            paced.finding() + " The figures over all steps go by these, and the others by the cues.");
                    phases = paced.phases();
                }
                analysis.add(folder, session, phases);
                analysis.folders.put(analysis.sessions.get(analysis.sessions.size() - 1), folder);
            }
        }
        rules.requireTrials(analysis.trialCount);
        return analysis.result(baselines, notes);
    }

    private void add(Path folder, Session session, List<Phase> phases) throws IOException {
        FeedbackSetup setup = new FeedbackSetup(session.protocol());
        Steps steps = Steps.of(session);
        List<TrialResult> trials = new ArrayList<>();
        // Only trials under one protocol can be held against its chance level, so the latest protocol is the one
        // tested.
        List<TrialResult> tested = List.of();
        List<Part> parts = partsOf(session, steps.trials(trialCount, setup.stepS()));
        for (Part part : parts) {
            List<TrialResult> judged = TrialJudge.judge(part.trials(), session, part.setup(), rules);
            trials.addAll(judged);
            if (tested.isEmpty() || judged.stream().anyMatch(TrialResult::counts)) {
                tested = judged;
                setup = part.setup();
            }
        }
        trialCount += trials.size();
        List<TrialResult> counted = tested.stream().filter(TrialResult::counts).toList();
        Measures measures = Measures.of(trials);
        SessionResult.Chance level = chance.against(setup, tested, runsOf(tested));
        RankSum moveAgainstRest = ChanceLevel.test(
                        Measures.values(counted, trial -> trial.settledMove().share()),
                        Measures.values(counted, trial -> trial.settledRest().share()))
                .orElse(null);
        ControlVerdict control = ControlVerdict.of(Measures.of(tested), level, moveAgainstRest);
        String scope = counted.size() == measures.scoredTrials()
                ? ""
                : "The settings changed before run " + tested.get(0).run()
                        + ", so only trials from there on are tested. ";
        sessions.add(new SessionResult(
                SessionFacts.of(folder, session, steps),
                parts.isEmpty() ? setup.describeFeatures(session.layout()) : describeFeatures(parts, session.layout()),
                setup.protocol().common().feedback().falseRateAtRest(),
                session.info().playedBack() ? null : control.shown(),
                scope + control.sentence(),
                measures,
                SessionQuality.of(session, phases, setup.stepS()),
                runsOf(trials),
                level,
                moveAgainstRest,
                counted.isEmpty() ? 0 : Descriptive.median(Measures.values(counted, TrialResult::moveS)),
                steps.intentAfterCue(counted),
                trials));
    }

    /** With the run from which each choice held, if there were several. */
    private static String describeFeatures(List<Part> parts, ChannelLayout layout) {
        StringBuilder all = new StringBuilder();
        String last = "";
        for (Part part : parts) {
            String features = part.setup().describeFeatures(layout);
            if (!features.equals(last)) {
                all.append(
                                last.isEmpty()
                                        ? ""
                                        : "; from run " + part.trials().get(0).run() + ", ")
                        .append(features);
            }
            last = features;
        }
        return all.toString();
    }

    private static List<Part> partsOf(Session session, List<TrialResult> trials) {
        List<Part> parts = new ArrayList<>();
        for (List<TrialResult> run : byRun(trials).values()) {
            FeedbackSetup setup = FeedbackSetup.at(session, run.get(0));
            if (parts.isEmpty() || !parts.get(parts.size() - 1).setup().key().equals(setup.key())) {
                parts.add(new Part(setup, new ArrayList<>()));
            }
            parts.get(parts.size() - 1).trials().addAll(run);
        }
        return parts;
    }

    private static List<SessionResult.Run> runsOf(List<TrialResult> trials) {
        return byRun(trials).entrySet().stream()
                .map(run -> new SessionResult.Run(run.getKey(), Measures.of(run.getValue())))
                .toList();
    }

    private static Map<Integer, List<TrialResult>> byRun(List<TrialResult> trials) {
        return trials.stream().collect(Collectors.groupingBy(TrialResult::run, TreeMap::new, Collectors.toList()));
    }

    /** Takes out sessions that would be a false point on the curve, unless there are no others. */
    private void leaveOut(Predicate<SessionResult> unfit, String why, List<String> notes) {
        if (!sessions.stream().allMatch(unfit)) {
            sessions.stream()
                    .filter(unfit)
                    .forEach(one -> notes.add("Session " + one.session().name() + " " + why + ", and is left out."));
            sessions.removeIf(unfit);
        }
    }

    private ProgressResult result(List<Path> baselines, List<String> notes) throws IOException {
        leaveOut(one -> one.session().playedBack(), "is a recording that was played back", notes);
        leaveOut(one -> one.trials().stream().noneMatch(TrialResult::scored), "has no scored trial", notes);
        boolean playedBack = sessions.get(0).session().playedBack();
        List<String> participants = sessions.stream()
                .map(one -> one.session().participant())
                .distinct()
                .toList();
        boolean onePatient =
                participants.stream().filter(name -> !name.equals("anonymous")).count() <= 1;
        Map<String, Trend> trends = onePatient && !playedBack ? trends() : Map.of();
        List<Separation> separations = onePatient && !playedBack
                ? Separation.of(sessions.stream().map(folders::get).toList(), notes::add)
                : List.of();
        notes.addAll(chance.notes());
        if (!onePatient) {
            notes.add("These sessions are of different participants, so no trend is given.");
        }
        if (baselines.isEmpty()) {
            notes.add(
                    "There is no chance level, since no rest recording was given. The video also runs by chance, so the finding compares movement with rest within each session.");
        }
        if (sessions.stream()
                        .map(one -> one.features() + one.falseRateAtRest())
                        .distinct()
                        .count()
                > 1) {
            notes.add("The features or the threshold differ between sessions, which can itself change the measures.");
        }
        sessions.stream()
                .map(SessionResult::session)
                .filter(facts -> !facts.complete())
                .forEach(facts -> notes.add("Session " + facts.name() + " was cut short, or is still running."));
        SessionResult latest = sessions.get(sessions.size() - 1);
        return new ProgressResult(
                playedBack
                        ? "A recording was played back, so this says nothing about the participant's control."
                        : headline(latest.inControl()),
                summary(latest, trends.get(Measure.VPT.key())),
                notes,
                Words.list(participants),
                chance.simulated()
                        || sessions.stream().anyMatch(one -> one.session().simulated()),
                playedBack,
                baselines.stream().map(Path::toString).toList(),
                sessions,
                trends,
                separations);
    }

    private Map<String, Trend> trends() {
        Map<String, Trend> trends = new LinkedHashMap<>();
        for (Measure measure : Measure.values()) {
            double[] numbers = IntStream.range(0, sessions.size())
                    .filter(i -> measure.of(sessions.get(i).measures()) != null)
                    .mapToDouble(i -> i + 1)
                    .toArray();
            if (numbers.length >= LEAST_TREND_SESSIONS) {
                trends.put(
                        measure.key(),
                        Trend.of(
                                numbers, Measures.values(sessions, one -> measure.of(one.measures())), TREND_DRAWS, 1));
            }
        }
        return trends;
    }

    private String headline(@Nullable Boolean inControl) {
        String which = sessions.size() == 1 ? "This session" : "The latest session";
        if (inControl == null) {
            return which + " is too short to tell whether the patient is in control.";
        }
        return which + (inControl ? " shows" : " does not show") + " that the patient is in control.";
    }

    private List<String> summary(SessionResult latest, @Nullable Trend vptTrend) {
        List<String> sentences = new ArrayList<>(List.of(latest.verdict()));
        Measures measures = latest.measures();
        Double rest = measures.restIntent();
        Double settled = measures.settledRestIntent();
        if (rest != null && settled != null) {
            sentences.add("Between movements the video would have run for " + Numerals.percent(rest)
                    + " of the time, or " + Numerals.percent(settled) + " leaving out the first second of each rest.");
        }
        Double asked = latest.falseRateAtRest();
        if (asked != null && settled != null && settled > TOLERATED_EXCESS * asked) {
            sentences.add(
                    "That is well above the " + Numerals.percent(asked)
                            + " that the protocol asks for, so more of the video than intended may be chance. The threshold follows earlier rests, and lags when the signal drifts or the rhythm is slow to recover.");
        }
        if (measures.cueToFeedbackS() != null) {
            sentences.add(String.format(
                    Locale.ROOT,
                    "It usually started %.1f s after the cue, and ran for %.1f s at a stretch.",
                    measures.cueToFeedbackS(),
                    measures.cvmS()));
        }
        if (latest.quality().aucAllSteps() != null) {
            sentences.add(latest.quality().describe());
        }
        long lost = latest.session().invalidSteps();
        if (lost * 20 > latest.session().steps()) {
            sentences.add("Feedback was off for "
                    + Numerals.percent((double) lost / (double) latest.session().steps())
                    + " of the session because of lost or bad signal. The measures leave that time out.");
        }
        if (sessions.size() > 1 && !latest.session().playedBack()) {
            sentences.add("Control shows in "
                    + sessions.stream()
                            .filter(one -> Boolean.TRUE.equals(one.inControl()))
                            .count() + " of " + sessions.size() + " sessions.");
        }
        if (vptTrend != null) {
            sentences.add(
                    vptTrend.p() < SessionResult.ALPHA
                            ? String.format(
                                    Locale.ROOT,
                                    "The video's share of the movement time %s by %.1f points a session (p = %.3f).",
                                    vptTrend.slope() > 0 ? "rises" : "falls",
                                    100 * Math.abs(vptTrend.slope()),
                                    vptTrend.p())
                            : String.format(
                                    Locale.ROOT,
                                    "The video's share of the movement time shows no significant trend (p = %.3f).",
                                    vptTrend.p()));
        }
        return sentences;
    }
}
