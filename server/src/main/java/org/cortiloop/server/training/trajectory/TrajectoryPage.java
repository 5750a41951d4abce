package org.cortiloop.server.training.trajectory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.cortiloop.decoders.trajectory.TrajectoryModel;
import org.cortiloop.dsp.statistics.Indices;
import org.cortiloop.server.plot.Axis;
import org.cortiloop.server.plot.Chart;
import org.cortiloop.server.plot.Colours;
import org.cortiloop.server.plot.Numerals;
import org.cortiloop.server.plot.Page;
import org.cortiloop.server.plot.Table;
import org.jspecify.annotations.Nullable;

/** The report: the paper's table of correlations by band and model, the traces, and each window's correlation. */
final class TrajectoryPage {
    private static final double WIDTH_PX = 720, HEIGHT_PX = 150;
    /** More would be too dense to read. */
    private static final double PLOTTED_S = 60;

    private static final int MOST_PLOTTED_TARGETS = 12;

    private final TrajectoryResults results;
    private final Traces traces;
    private final List<TrajectoryModel.Target> targets;

    TrajectoryPage(TrajectoryResults results) {
        this.results = results;
        traces = results.traces;
        targets = results.model.targets();
    }

    void addTo(Page page) {
        page.heading("Correlation by band and model")
                .table(byBandAndModel())
                .remark(
                        "Under each target stand the mean and the standard deviation of the correlations in windows of 5 s."
                                + " Mean r is over the whole stretch and all targets."
                                + (results.rows.size() > 1
                                        ? " The row with an asterisk is the one that runs live."
                                        : ""))
                .heading("By target")
                .table(byTarget())
                .heading("Decoded against actual movement");
        int[] scored = traces.scored(results.main().decoded());
        int[] plotted = Arrays.stream(scored)
                .filter(bin -> traces.readOf[bin] == traces.readOf[scored[0]]
                        && traces.timesS[bin] <= traces.timesS[scored[0]] + PLOTTED_S)
                .toArray();
        int shown = Math.min(targets.size(), MOST_PLOTTED_TARGETS);
        for (int target = 0; target < shown; target++) {
            page.figure(
                    targets.get(target).name() + (plotted.length < scored.length ? ", at the start" : "") + ".",
                    trace(target, plotted));
        }
        page.heading("Correlation in each window")
                .figure("A window in which a target stands still has no point.", windows(shown))
                .remark("Chance is the mean correlation that 95 of 100 shifts of the decoded traces in time stay below."
                        + " The CSV file beside this page holds the whole traces. Seed " + results.model.seed() + ".");
    }

    Table csv() {
        Table table = new Table(Stream.concat(
                        Stream.of("recording", "time_s"),
                        targets.stream().flatMap(target -> Stream.of(target.name(), target.name() + "_decoded")))
                .toArray(String[]::new));
        double[][] decoded = results.main().decoded();
        for (int bin : traces.scored(decoded)) {
            String file = traces.reads.get(traces.readOf[bin]).input().fileName();
            List<@Nullable Object> cells = new ArrayList<>(List.of(file, traces.timesS[bin]));
            for (int target = 0; target < targets.size(); target++) {
                cells.add(Numerals.orNull(traces.actual[bin][target]));
                cells.add(decoded[bin][target]);
            }
            table.row(cells.toArray());
        }
        return table;
    }

    private Table byBandAndModel() {
        List<String> columns = new ArrayList<>(List.of("Model", "Band"));
        targets.forEach(target -> columns.add(target.name()));
        columns.add("Mean r");
        Table table = new Table(columns.toArray(String[]::new));
        for (TrajectoryResults.Row row : results.inTableOrder()) {
            List<Object> cells = new ArrayList<>(List.of(row.mapping().family().title(), results.bandOf(row)));
            row.scores().forEach(score -> cells.add(TrajectoryResults.inWindows(score)));
            cells.add(TrajectoryResults.figure(row.meanCorrelation())
                    + (results.rows.size() > 1 && row.equals(results.main()) ? " *" : ""));
            table.row(cells.toArray());
        }
        return table;
    }

    private Table byTarget() {
        Table table = new Table("Target", "r", "RMSE", "Unit", "Windows");
        for (int target = 0; target < targets.size(); target++) {
            Traces.Score score = results.main().scores().get(target);
            table.row(
                    targets.get(target).name(),
                    TrajectoryResults.figure(score.correlation()),
                    Numerals.threeDigits(score.rmse()),
                    results.model.fromTask()
                            ? "half fields"
                            : targets.get(target).unit(),
                    score.defined().length);
        }
        return table;
    }

    private Chart trace(int target, int[] bins) {
        double binS = results.model.binning().binMs() / 1000;
        double[][] decoded = results.main().decoded();
        List<double[]> points = new ArrayList<>();
        for (int i = 0; i < bins.length; i++) {
            double timeS = traces.timesS[bins[i]];
            if (i > 0 && timeS - traces.timesS[bins[i - 1]] > 1.5 * binS) {
                points.add(new double[] {timeS, Double.NaN, Double.NaN});
            }
            points.add(new double[] {timeS, traces.actual[bins[i]][target], decoded[bins[i]][target]});
        }
        DoubleSummaryStatistics range = points.stream()
                .flatMapToDouble(point -> DoubleStream.of(point[1], point[2]))
                .filter(Double::isFinite)
                .summaryStatistics();
        // The axis has room for a few digits only.
        double size = Math.max(Math.abs(range.getMin()), Math.abs(range.getMax()));
        int exponent = size >= 1e4 || (size > 0 && size < 1e-2) ? (int) Math.floor(StrictMath.log10(size)) : 0;
        double unit = StrictMath.pow(10, exponent);
        double margin = range.getMax() > range.getMin() ? (range.getMax() - range.getMin()) / unit / 20 : 1;
        double[] times = points.stream().mapToDouble(point -> point[0]).toArray();
        return new Chart(
                        WIDTH_PX,
                        HEIGHT_PX,
                        Axis.of("Time (s)", times[0] - binS, times[times.length - 1]),
                        Axis.of(
                                targets.get(target).name() + (exponent == 0 ? "" : " / 1e" + exponent),
                                range.getMin() / unit - margin,
                                range.getMax() / unit + margin))
                .line(
                        "Actual",
                        times,
                        points.stream().mapToDouble(p -> p[1] / unit).toArray(),
                        Colours.GREY)
                .line(
                        "Decoded",
                        times,
                        points.stream().mapToDouble(p -> p[2] / unit).toArray(),
                        Colours.BLUE);
    }

    private Chart windows(int shownTargets) {
        List<Traces.Score> scores = results.main().scores();
        int[] used = Indices.where(
                traces.windows.size(),
                window -> scores.stream().anyMatch(score -> Double.isFinite(score.inWindows()[window])));

        Chart chart =
                new Chart(WIDTH_PX, 1.4 * HEIGHT_PX, Axis.counting("Window of 5 s", used.length), Axis.of("r", -1, 1));
        for (int target = 0; target < shownTargets; target++) {
            double[] all = scores.get(target).inWindows();
            double[] values = Indices.pick(all, used);
            chart.series(targets.get(target).name(), values, Colours.series(target));
        }
        return chart;
    }
}
