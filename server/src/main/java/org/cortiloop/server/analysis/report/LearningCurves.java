package org.cortiloop.server.analysis.report;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.RankSum;
import org.cortiloop.dsp.statistics.Trend;
import org.cortiloop.server.analysis.progress.Measure;
import org.cortiloop.server.analysis.progress.Measures;
import org.cortiloop.server.analysis.progress.ProgressResult;
import org.cortiloop.server.analysis.progress.Separation;
import org.cortiloop.server.analysis.progress.SessionResult;
import org.cortiloop.server.analysis.progress.TrialResult;
import org.cortiloop.server.plot.Axis;
import org.cortiloop.server.plot.Chart;
import org.cortiloop.server.plot.Colours;
import org.cortiloop.server.plot.Page;
import org.jspecify.annotations.Nullable;

/** The figures of a progress report. The three curves follow figures 3 and 4 of Walter and others (2012). */
final class LearningCurves {
    private static final double THIRD_PX = 248, HALF_PX = 376, HEIGHT_PX = 210;

    /** One place on a curve: a session, or a run of the only session. */
    private record Place(Measures measures, List<SessionResult.Run> runs, SessionResult.@Nullable Chance chance) {}

    private final ProgressResult result;
    private final List<Place> places;
    private final boolean bySession;

    LearningCurves(ProgressResult result) {
        this.result = result;
        SessionResult first = result.sessions().get(0);
        bySession = result.sessions().size() > 1 || first.runs().size() <= 1;
        places = bySession
                ? result.sessions().stream()
                        .map(one -> new Place(one.measures(), one.runs(), one.chance()))
                        .toList()
                : first.runs().stream()
                        .map(run -> new Place(run.measures(), List.of(), first.chance()))
                        .toList();
    }

    void addTo(Page page) {
        page.heading("Learning curves")
                .figure(
                        "TWV: trials in which the video ran. VPT: its share of the movement time. CVM: how long it ran at a stretch."
                                + (places.stream()
                                                .anyMatch(place -> place.runs().size() > 1)
                                        ? " Bars are one standard deviation over runs."
                                        : "")
                                + (result.baselines().isEmpty()
                                        ? ""
                                        : " The chance level is shaded one standard deviation to either side where it has several runs"
                                                + (bySession
                                                        ? "; * marks a session whose runs differ from it (p\u00A0<\u00A00.05)."
                                                        : ".")),
                        curve(Measure.TWV),
                        curve(Measure.VPT),
                        curve(Measure.CVM));
        if (result.separations().size() > 1) {
            page.heading("The patient's progress and the decoder's")
                    .figure(
                            "How well movement stands out from rest: 0.5 is chance, and 1 is without fault. The model that session "
                                    + result.separations().get(0).session()
                                    + " left never changes, so a rise under it is the patient's. What the live decoder has beyond that, it has learnt."
                                    + " A fall under the first model may also come from moved electrodes.",
                            separations());
        }
        SessionResult latest = result.sessions().get(result.sessions().size() - 1);
        if (latest.intentAfterCue().length > 1) {
            page.heading(result.sessions().size() > 1 ? "Within the latest session" : "Within the session")
                    .figure(
                            "Left: how many trials had the switch on at each moment. With control it is high during movement and low during rest. "
                                    + "Right: the video's share of each scored trial.",
                            course(latest),
                            byTrial(latest));
        }
    }

    private Chart curve(Measure measure) {
        double scale = measure == Measure.CVM ? 1 : 100;
        Axis y = measure == Measure.CVM
                ? Axis.upTo(
                        "CVM, s",
                        result.sessions().stream()
                                        .mapToDouble(SessionResult::moveS)
                                        .max()
                                        .orElse(1)
                                * 0.999)
                : Axis.of(measure + ", %", 0, 100);
        Chart chart = new Chart(THIRD_PX, HEIGHT_PX, Axis.counting(bySession ? "Session" : "Run", places.size()), y);
        double[] xs = IntStream.rangeClosed(1, places.size()).asDoubleStream().toArray();
        double[] ys = places.stream()
                .mapToDouble(place -> scale * value(measure, place.measures()))
                .toArray();
        for (int i = 0; i < xs.length; i++) {
            SessionResult.Chance chance = places.get(i).chance();
            if (chance != null) {
                double level = scale * value(measure, chance.measures());
                double spread = scale * deviation(measure, chance.runs());
                if (!Double.isNaN(level + spread)) {
                    chart.area("", xs[i] - 0.5, xs[i] + 0.5, level - spread, level + spread, Colours.GREY);
                }
                chart.line(
                        "chance",
                        new double[] {xs[i] - 0.5, xs[i] + 0.5},
                        new double[] {level, level},
                        Colours.INK,
                        Chart.Dash.DOTTED);
                RankSum test = chance.tests().get(measure.key());
                if (bySession && test != null && test.p() < SessionResult.ALPHA) {
                    chart.flag(xs[i], "*");
                }
            }
        }
        Trend trend = result.trends().get(measure.key());
        if (trend != null) {
            chart.line(
                    "trend",
                    xs,
                    Arrays.stream(xs)
                            .map(x -> scale * (trend.intercept() + trend.slope() * x))
                            .toArray(),
                    Colours.ORANGE,
                    Chart.Dash.DASHED);
        }
        chart.line("", xs, ys, Colours.BLUE, Chart.Dash.SOLID);
        for (int i = 0; i < xs.length; i++) {
            chart.point(xs[i], ys[i], scale * deviation(measure, places.get(i).runs()), Colours.BLUE);
        }
        return chart;
    }

    private Chart separations() {
        double lowest = result.separations().stream()
                .mapToDouble(one -> Math.min(one.liveAuc(), Objects.requireNonNullElse(one.firstModelAuc(), 1.0)))
                .reduce(0.5, Math::min);
        Chart chart = new Chart(
                2 * HALF_PX,
                HEIGHT_PX,
                Axis.counting("Session", result.sessions().size()),
                Axis.of("AUC", Math.floor(10 * lowest) / 10, 1));
        addSeparations(chart, "live decoder", Separation::liveAuc, Colours.BLUE, Chart.Dash.SOLID);
        addSeparations(chart, "first model", Separation::firstModelAuc, Colours.ORANGE, Chart.Dash.DASHED);
        return chart;
    }

    private void addSeparations(
            Chart chart, String name, Function<Separation, @Nullable Double> auc, String colour, Chart.Dash dash) {
        double[] xs =
                result.separations().stream().mapToDouble(Separation::session).toArray();
        double[] ys = result.separations().stream()
                .mapToDouble(one -> Objects.requireNonNullElse(auc.apply(one), Double.NaN))
                .toArray();
        chart.line(name, xs, ys, colour, dash);
        for (int i = 0; i < xs.length; i++) {
            chart.point(xs[i], ys[i], Double.NaN, colour);
        }
    }

    private static Chart course(SessionResult session) {
        double[] shares = session.intentAfterCue();
        double[] seconds = IntStream.range(0, shares.length)
                .mapToDouble(i -> i * SessionResult.COURSE_STEP_S)
                .toArray();
        return new Chart(
                        HALF_PX,
                        HEIGHT_PX,
                        Axis.of("Seconds after the cue to move", 0, seconds[seconds.length - 1]),
                        Axis.of("Switch on, % of trials", 0, 100))
                .area("movement", 0, session.moveS(), 0, 100, Colours.GREEN)
                .line(
                        "",
                        seconds,
                        Arrays.stream(shares).map(share -> 100 * share).toArray(),
                        Colours.BLUE,
                        Chart.Dash.SOLID);
    }

    private static Chart byTrial(SessionResult session) {
        List<TrialResult> trials = session.trials();
        Axis x = new Axis(
                "Trial",
                trials.stream().mapToInt(TrialResult::trial).min().orElseThrow() - 0.5,
                trials.stream().mapToInt(TrialResult::trial).max().orElseThrow() + 0.5,
                true);
        Chart chart = new Chart(HALF_PX, HEIGHT_PX, x, Axis.of("Video, % of the movement", 0, 100));
        SessionResult.Chance chance = session.chance();
        if (chance != null) {
            chart.level("chance", 100 * value(Measure.VPT, chance.measures()), Colours.INK, Chart.Dash.DOTTED);
        }
        trials.stream()
                .filter(trial -> trial.scored() && trial.kept())
                .forEach(trial -> chart.point(trial.trial(), 100 * trial.videoShare(), Double.NaN, Colours.BLUE));
        return chart;
    }

    private static double value(Measure measure, Measures measures) {
        return Objects.requireNonNullElse(measure.of(measures), Double.NaN);
    }

    private static double deviation(Measure measure, List<SessionResult.Run> runs) {
        return Math.sqrt(Descriptive.variance(measure.ofEach(runs)));
    }
}
