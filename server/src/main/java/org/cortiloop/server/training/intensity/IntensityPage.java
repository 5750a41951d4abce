package org.cortiloop.server.training.intensity;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.decoders.evoked.IntensityModel;
import org.cortiloop.decoders.evoked.Score;
import org.cortiloop.decoders.svr.Hyperparameters;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.server.plot.Axis;
import org.cortiloop.server.plot.Chart;
import org.cortiloop.server.plot.Colours;
import org.cortiloop.server.plot.Figure;
import org.cortiloop.server.plot.Numerals;
import org.cortiloop.server.plot.Page;
import org.cortiloop.server.plot.SiteMap;
import org.cortiloop.server.plot.Table;
import org.cortiloop.server.training.intensity.IntensityResults.Row;

/** The report: box plots for each intensity, and RMSE and r² on the grid, by region and by channel. */
final class IntensityPage {
    private static final double WHISKER_QUARTILE_RANGES = 1.5;

    private final IntensityResults results;
    private final IntensityModel model;

    IntensityPage(IntensityResults results) {
        this.results = results;
        model = results.model();
    }

    void addTo(Page page) {
        page.heading("Decoded against given intensity");
        List<Row> plotted = Stream.of(results.main(), results.byRmse().get(0))
                .limit(model.main().channels().size() > 1 ? 2 : 1)
                .toList();
        page.figure(
                "Boxes hold the middle half of the sweeps, and whiskers reach up to 1.5 times as far again. The dashed"
                        + " line is the right answer."
                        + (plotted.size() > 1 ? " The channel is the one with the lowest RMSE here." : ""),
                plotted.stream().map(this::boxPlots).toArray(Figure[]::new));
        if (model.contacts().size() > 1) {
            Axis errors = Axis.upTo(
                    "",
                    results.channels().stream().mapToDouble(row -> row.score().rmse()));
            page.heading("On the grid")
                    .figure(
                            "Ringed channels pass. A gap is a channel that was dropped or not chosen.",
                            map(withUnit("RMSE"), Score::rmse, errors.high()),
                            map("r\u00B2", Score::r2, 1))
                    .heading("By region")
                    .table(regions());
        }
        page.heading("By channel")
                .table(channels())
                .remark("Trained on " + Intensities.list(model.intensities(), model.unit()) + ", tuned by "
                        + model.tuning().spelling() + " with seed " + model.seed() + ". "
                        + model.preprocessing().describe() + ".");
    }

    Table csv() {
        Table table = new Table("channel", "rmse", "r2", "sweeps", "responds", "passes", "c", "epsilon", "sigma_uv");
        for (Row row : rows()) {
            Hyperparameters chosen = row.regression().svr().hyperparameters();
            table.row(
                    row.name(),
                    Numerals.orNull(row.score().rmse()),
                    row.score().sweeps() == 0 ? null : row.score().r2(),
                    row.score().sweeps(),
                    row.regression().responds(),
                    row.passes(),
                    chosen.c(),
                    chosen.epsilon(),
                    chosen.sigma());
        }
        return table;
    }

    private List<Row> rows() {
        return Stream.concat(
                        Stream.of(results.main())
                                .filter(row -> row.regression().channels().size() > 1),
                        results.byRmse().stream())
                .toList();
    }

    private Table channels() {
        Table table = new Table("Channel", withUnit("RMSE"), "r\u00B2", "Sweeps", "Verdict");
        for (Row row : rows()) {
            Score score = row.score();
            table.row(
                    row.name(),
                    Intensities.of(score.rmse(), ""),
                    Numerals.decimals(score.r2(), 2),
                    score.sweeps(),
                    row.verdict());
        }
        return table;
    }

    private Table regions() {
        Table table = new Table("Region", "Channels", "Passing", withUnit("Mean RMSE"), "Mean r\u00B2");
        for (IntensityResults.Region region : results.regions()) {
            table.row(
                    region.name(),
                    region.channels(),
                    region.passing(),
                    Intensities.of(region.rmse(), ""),
                    region.channels() == 0 ? null : Numerals.decimals(region.r2(), 2));
        }
        return table;
    }

    private SiteMap map(String title, ToDoubleFunction<Score> figure, double limit) {
        List<SiteMap.Site> sites = results.channels().stream()
                .filter(row -> row.score().sweeps() > 0)
                .map(row -> new SiteMap.Site(
                        row.name(), model.contact(row.name()).place(), figure.applyAsDouble(row.score()), row.passes()))
                .toList();
        int columns = model.presentation().gridColumns();
        return new SiteMap(sites, columns > 0 ? columns : null, title, limit).fromZero();
    }

    private Chart boxPlots(Row row) {
        double[] levels = results.levels();
        java.util.DoubleSummaryStatistics all = DoubleStream.concat(Arrays.stream(levels), Arrays.stream(row.decoded()))
                .filter(Double::isFinite)
                .summaryStatistics();
        double margin = Math.max(1e-9, 0.08 * (all.getMax() - all.getMin()));
        double[] ends = {all.getMin() - margin, all.getMax() + margin};
        double halfWidth = IntStream.range(1, levels.length)
                .mapToDouble(i -> 0.35 * (levels[i] - levels[i - 1]))
                .reduce(margin / 2, Math::min);
        Chart chart = new Chart(
                        350,
                        320,
                        Axis.of(withUnit("Given"), ends[0], ends[1]),
                        Axis.of(withUnit("Decoded, " + row.name()), ends[0], ends[1]))
                .line("", ends, ends, Colours.GREY, Chart.Dash.DASHED);
        for (double level : levels) {
            drawBox(chart, level, halfWidth, results.decodedAt(row, level));
        }
        return chart;
    }

    private static void drawBox(Chart chart, double at, double halfWidth, double[] values) {
        if (values.length == 0) {
            return;
        }
        double low = Descriptive.quantile(values, 0.25);
        double high = Descriptive.quantile(values, 0.75);
        double median = Descriptive.median(values);
        double bottom = low;
        double top = high;
        for (double value : values) {
            if (Math.max(low - value, value - high) > WHISKER_QUARTILE_RANGES * (high - low)) {
                chart.point(at, value, Double.NaN, Colours.GREY);
            } else {
                bottom = Math.min(bottom, value);
                top = Math.max(top, value);
            }
        }
        double left = at - halfWidth;
        double right = at + halfWidth;
        chart.line(
                        "",
                        new double[] {left, right, right, left, left, at, at, at, at, at, at},
                        new double[] {low, low, high, high, low, Double.NaN, bottom, low, Double.NaN, high, top},
                        Colours.BLUE)
                .line("", new double[] {left, right}, new double[] {median, median}, Colours.ORANGE);
    }

    private String withUnit(String title) {
        return model.unit().isEmpty() ? title : title + " (" + model.unit() + ")";
    }
}
