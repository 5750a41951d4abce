package org.cortiloop.server.analysis.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.statistics.RankSum;
import org.cortiloop.dsp.statistics.Trend;
import org.cortiloop.server.analysis.progress.FeedbackQuality;
import org.cortiloop.server.analysis.progress.Measure;
import org.cortiloop.server.analysis.progress.Measures;
import org.cortiloop.server.analysis.progress.ProgressAnalysis;
import org.cortiloop.server.analysis.progress.ProgressResult;
import org.cortiloop.server.analysis.progress.SessionFacts;
import org.cortiloop.server.analysis.progress.SessionResult;
import org.cortiloop.server.analysis.progress.TrialResult;
import org.cortiloop.server.plot.Numerals;
import org.cortiloop.server.plot.Page;
import org.cortiloop.server.plot.Table;
import org.jspecify.annotations.Nullable;

/** The page of one or more feedback sessions. */
final class ProgressPage {
    private final ProgressResult result;
    private final List<SessionResult> sessions;
    private final Page page;

    private ProgressPage(ProgressResult result) {
        this.result = result;
        sessions = result.sessions();
        String first = Shown.time(sessions.get(0).session().startedAt());
        String last = Shown.time(sessions.get(sessions.size() - 1).session().startedAt());
        page = sessions.size() == 1
                ? new Page(
                        "Session report: " + result.participant(),
                        sessions.get(0).session().name() + ", " + first,
                        result.simulated())
                : new Page(
                        "Progress report: " + result.participant(),
                        sessions.size() + " sessions, " + first + " to " + last,
                        result.simulated());
    }

    static Page of(ProgressResult result) {
        return new ProgressPage(result).page();
    }

    /** A row for each session, each of its runs, and each run of its chance level. */
    static Table csv(ProgressResult result) {
        Table rows = new Table(
                "session",
                "name",
                "kind",
                "run",
                "scored_trials",
                "twv",
                "vpt",
                "cvm_s",
                "rest_intent",
                "settled_rest_intent",
                "cue_to_feedback_s",
                "p_twv",
                "p_vpt",
                "p_cvm",
                "simulated",
                "played_back");
        for (int i = 0; i < result.sessions().size(); i++) {
            int number = i + 1;
            SessionResult session = result.sessions().get(i);
            SessionResult.Chance chance = session.chance();
            csvRow(rows, number, session, "session", null, session.measures());
            session.runs().forEach(run -> csvRow(rows, number, session, "run", run.run(), run.measures()));
            if (chance != null) {
                csvRow(rows, number, session, "chance", null, chance.measures());
                chance.runs().forEach(run -> csvRow(rows, number, session, "chance run", run.run(), run.measures()));
            }
        }
        return rows;
    }

    private static void csvRow(
            Table rows, int number, SessionResult session, String kind, @Nullable Integer run, Measures measures) {
        SessionResult.Chance chance = kind.equals("session") ? session.chance() : null;
        rows.row(
                number,
                session.session().name(),
                kind,
                run,
                measures.scoredTrials(),
                measures.twv(),
                measures.vpt(),
                measures.cvmS(),
                measures.restIntent(),
                measures.settledRestIntent(),
                measures.cueToFeedbackS(),
                p(chance, Measure.TWV),
                p(chance, Measure.VPT),
                p(chance, Measure.CVM),
                session.session().simulated(),
                session.session().playedBack());
    }

    private static @Nullable Double p(SessionResult.@Nullable Chance chance, Measure measure) {
        RankSum test = chance == null ? null : chance.tests().get(measure.key());
        return test == null ? null : test.p();
    }

    private Page page() {
        page.summary(
                result.headline(),
                Stream.concat(Stream.of(String.join(" ", result.summary())), result.notes().stream())
                        .toList());
        if (!result.playedBack()
                && sessions.stream().anyMatch(session -> session.measures().scoredTrials() > 0)) {
            new LearningCurves(result).addTo(page);
        }
        addSessions();
        addQuality();
        addChance();
        addTrends();
        addRejected();
        FactsSection.add(page, sessions.stream().map(SessionResult::session).toList());
        return page;
    }

    private void addSessions() {
        Table overview = new Table("Session", "Folder", "Started", "Hand", "Features", "False rate set", "In control");
        Table measures = new Table(
                "Session",
                "Run",
                "Scored trials",
                "TWV",
                "VPT",
                "CVM",
                "On at rest",
                "On at settled rest",
                "Cue to feedback");
        for (int i = 0; i < sessions.size(); i++) {
            int number = i + 1;
            SessionResult session = sessions.get(i);
            SessionFacts facts = session.session();
            Boolean control = session.inControl();
            overview.row(
                    number,
                    facts.name(),
                    Shown.time(facts.startedAt()) + (facts.replayed() ? " (replay)" : ""),
                    facts.hand(),
                    session.features(),
                    Numerals.percent(session.falseRateAtRest()),
                    control == null ? "cannot tell" : control ? "yes" : "not shown");
            measuresRow(measures, number, "all", session.measures());
            if (session.runs().size() > 1) {
                session.runs().forEach(run -> measuresRow(measures, "", run.run(), run.measures()));
            }
        }
        page.heading("Sessions and runs")
                .table(overview)
                .table(measures)
                .remark(
                        "\"On at rest\" is how much of the rest time the video would have run; settled rest leaves out each first second. "
                                + "Cue to feedback is the median over trials with video.");
    }

    private static void measuresRow(Table table, Object session, Object run, Measures measures) {
        table.row(
                session,
                run,
                measures.scoredTrials(),
                Numerals.percent(measures.twv()),
                Numerals.percent(measures.vpt()),
                Shown.seconds(measures.cvmS()),
                Numerals.percent(measures.restIntent()),
                Numerals.percent(measures.settledRestIntent()),
                Shown.seconds(measures.cueToFeedbackS()));
    }

    private void addQuality() {
        Table table =
                new Table("Session", "AUC", "False feedback", "Movement with feedback", "Movements reached", "Delay");
        for (int i = 0; i < sessions.size(); i++) {
            FeedbackQuality quality = sessions.get(i).quality();
            for (FeedbackQuality.AtThreshold at : Arrays.asList(quality.feedbackAt10(), quality.feedbackAt1())) {
                if (at != null) {
                    table.row(
                            i + 1,
                            Numerals.decimals(quality.aucAllSteps(), 3),
                            Numerals.percent(at.falseShare()),
                            Numerals.percent(at.movementShare()),
                            Numerals.percent(at.detectedShare()),
                            at.delayMs() == null ? Numerals.MISSING : Numerals.decimals(at.delayMs(), 0) + " ms");
                }
            }
        }
        if (!table.isEmpty()) {
            page.heading("Over all steps")
                    .table(table)
                    .remark(
                            "These judge the decoder apart from the session's threshold. Each row takes the fixed threshold that would have given at most 10% or 1% false feedback in settled rest, with a switch over five steps.");
        }
    }

    private void addChance() {
        Table table = new Table(
                "Session",
                "Rest runs",
                "Rest trials",
                "Chance TWV",
                "p",
                "Chance VPT",
                "p",
                "Chance CVM",
                "p",
                "p of VPT, by trials");
        boolean tooFewRuns = false;
        for (int i = 0; i < sessions.size(); i++) {
            SessionResult.Chance chance = sessions.get(i).chance();
            if (chance != null) {
                Measures level = chance.measures();
                RankSum byTrial = chance.vptByTrial();
                tooFewRuns |= !chance.enoughRuns();
                table.row(
                        i + 1,
                        chance.runs().size(),
                        level.scoredTrials(),
                        Numerals.percent(level.twv()),
                        shown(p(chance, Measure.TWV)),
                        Numerals.percent(level.vpt()),
                        shown(p(chance, Measure.VPT)),
                        Shown.seconds(level.cvmS()),
                        shown(p(chance, Measure.CVM)),
                        shown(byTrial == null ? null : byTrial.p()));
            }
        }
        if (!table.isEmpty()) {
            page.heading("Against chance")
                    .table(table)
                    .remark("The rest recordings ("
                            + Words.list(result.baselines().stream()
                                    .map(Shown::fileName)
                                    .toList())
                            + ") were cut into each session's trials and sent through its loop. Each p is from a two-sided rank-sum test of the session's runs "
                            + "against the rest runs; * marks p < 0.05, with no correction for the number of tests."
                            + (tooFewRuns
                                    ? " With as few runs as here that test cannot be significant, so the test by trials decides."
                                    : ""));
        }
    }

    private void addTrends() {
        Table table = new Table("Measure", "Change per session", "r\u00B2", "p");
        for (Measure measure : Measure.values()) {
            Trend trend = result.trends().get(measure.key());
            if (trend != null) {
                table.row(
                        measure,
                        measure == Measure.CVM
                                ? Shown.seconds(trend.slope())
                                : Numerals.decimals(100 * trend.slope(), 1) + "%",
                        Numerals.decimals(trend.r2(), 2),
                        shown(trend.p()));
            }
        }
        if (!table.isEmpty()) {
            page.heading("Trend")
                    .table(table)
                    .remark(
                            "Each p is the share of " + ProgressAnalysis.TREND_DRAWS
                                    + " random series, with the sessions' mean and variance, that are steeper in the same direction.");
        }
    }

    private void addRejected() {
        Table table = new Table("Trial", "Session", "Run", "Cue", "Used", "Reason");
        for (int i = 0; i < sessions.size(); i++) {
            for (TrialResult trial : sessions.get(i).trials()) {
                if (!trial.reason().isEmpty()) {
                    table.row(
                            trial.trial(),
                            i + 1,
                            trial.run(),
                            Numerals.decimals(trial.cueS(), 1) + " s",
                            trial.kept() ? "yes" : "no",
                            trial.reason());
                }
            }
        }
        if (!table.isEmpty()) {
            page.heading("Rejected trials")
                    .table(table)
                    .remark("To overrule this, report again with --keep or --reject and the trials' numbers.");
        }
    }

    private static String shown(@Nullable Double p) {
        return p == null ? Numerals.MISSING : Shown.p(p, SessionResult.ALPHA);
    }
}
