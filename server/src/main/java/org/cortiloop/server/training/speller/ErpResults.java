package org.cortiloop.server.training.speller;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.decoders.erp.ErpModel;
import org.cortiloop.decoders.erp.ErpShape;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Indices;
import org.cortiloop.dsp.statistics.Vectors;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.plot.Axis;
import org.cortiloop.server.plot.Chart;
import org.cortiloop.server.plot.Colours;
import org.cortiloop.server.plot.Numerals;
import org.cortiloop.server.plot.Page;
import org.cortiloop.server.plot.SiteMap;
import org.cortiloop.server.plot.Table;
import org.cortiloop.server.training.ResultJson;
import org.cortiloop.server.training.ResultWriter;
import org.hipparchus.stat.correlation.PearsonsCorrelation;

/** How well an ERP model predicts each scalp channel, in numbers, in words and as a report. */
final class ErpResults {
    private static final int DRAWN_CHANNELS = 9;

    /**
     * One target channel. Errors are as {@link ErpModel#error} has them.
     *
     * @param flatError that of predicting no response at all
     * @param repeatError that of the channel's own first half as the prediction; NaN outside training
     */
    private record Row(
            String name,
            double[] actual,
            double[] predicted,
            double error,
            double flatError,
            double repeatError,
            double correlation,
            Map<String, Double> weights) {}

    private final ErpModel model;
    private final ErpSides sides;
    private final int inputFlashes;
    private final int targetFlashes;
    private final boolean secondHalf;

    /** The best first. */
    private final List<Row> rows;

    /** @param secondHalf whether the first half trained the model, and so is not scored */
    ErpResults(ErpModel model, ErpSides sides, TargetErps inputs, TargetErps targets, boolean secondHalf) {
        this.model = model;
        this.sides = sides;
        this.secondHalf = secondHalf;
        inputFlashes = secondHalf ? inputs.counts()[1] : inputs.count();
        targetFlashes = secondHalf ? targets.counts()[1] : targets.count();
        double[][] actual = secondHalf ? targets.secondHalf() : targets.whole();
        double[][] predicted = model.predict(secondHalf ? inputs.secondHalf() : inputs.whole());
        rows = IntStream.range(0, actual.length)
                .mapToObj(c -> new Row(
                        model.targets().get(c),
                        actual[c],
                        predicted[c],
                        ErpModel.error(actual[c], predicted[c]),
                        ErpModel.error(actual[c], new double[ErpShape.SAMPLES]),
                        secondHalf ? ErpModel.error(actual[c], targets.firstHalf()[c]) : Double.NaN,
                        new PearsonsCorrelation().correlation(actual[c], predicted[c]),
                        weights(c)))
                .sorted(Comparator.comparingDouble(Row::error))
                .toList();
    }

    ModelKind.Outcome publish(Job job) throws IOException {
        ResultJson numbers = new ResultJson()
                .with("kind", ErpModel.KIND)
                .with("mae", mean(Row::error))
                .with("flatMae", mean(Row::flatError))
                .with("repeatMae", mean(Row::repeatError))
                .with("meanCorrelation", mean(Row::correlation))
                .with("inputFlashes", inputFlashes)
                .with("targetFlashes", targetFlashes)
                .with("channels", rows.stream().map(ErpResults::numbersOf).toList());
        ResultWriter.Report report =
                new ResultWriter.Report("Scalp ERPs from intracranial ERPs", summary(), this::addTo, this::csv);
        return ResultWriter.publish(job, model.simulated(), numbers, report.summary(), report);
    }

    private String headline() {
        return "The mean absolute error is " + Numerals.decimals(mean(Row::error), 2)
                + " standard deviations, and lowest at " + rows.get(0).name() + " with "
                + Numerals.decimals(rows.get(0).error(), 2) + ".";
    }

    private List<String> summary() {
        List<String> remarks = new ArrayList<>(List.of(headline()));
        remarks.add(rows.stream().filter(row -> row.error() < row.flatError()).count() + " of " + rows.size()
                + " channels are predicted better than by a flat line, whose mean error is "
                + Numerals.decimals(mean(Row::flatError), 2) + "."
                + (secondHalf
                        ? " Each channel's own first half predicts its second with "
                                + Numerals.decimals(mean(Row::repeatError), 2) + "."
                        : ""));
        remarks.add("Scored on " + (secondHalf ? "the second half: " : "") + inputFlashes + " target flashes of "
                + names(sides.inputs()) + " for the " + model.inputs().size() + " inputs, and " + targetFlashes + " of "
                + names(sides.targets()) + " for the targets.");
        if (sides.shareARecording()) {
            remarks.add("Inputs and targets were recorded together and share their noise, so the error is lower than"
                    + " across two days.");
        }
        return remarks;
    }

    private void addTo(Page page) {
        FlashRecording scalp = sides.targets().get(0);
        List<SiteMap.Site> sites = rows.stream()
                .filter(row -> Double.isFinite(row.error()))
                .map(row -> new SiteMap.Site(
                        row.name(), scalp.layout().indexOf(row.name()), row.error(), row.error() < row.flatError()))
                .toList();
        Table table = new Table("Channel", "Error", "Flat line", "Own first half", "Correlation", "Inputs");
        rows.forEach(row -> table.row(
                row.name(),
                Numerals.decimals(row.error(), 2),
                Numerals.decimals(row.flatError(), 2),
                Numerals.decimals(row.repeatError(), 2),
                Numerals.decimals(row.correlation(), 2),
                Words.list(row.weights().keySet())));
        page.heading("Error map")
                .figure(
                        "The mean absolute error, with the actual ERP at unit variance and without the largest 5 % of"
                                + " errors. Lighter is better, and ringed channels beat a flat line.",
                        new SiteMap(sites, scalp.signal().gridColumns(), "Error", 1).fromZero())
                .heading("Actual against predicted")
                .paragraph(
                        "The actual target ERP (solid) and the predicted one (dashed), both tapered, the best channel first."
                                + (rows.size() > DRAWN_CHANNELS
                                        ? " They are spread evenly from the best to the worst."
                                        : ""));
        int count = Math.min(DRAWN_CHANNELS, rows.size());
        List<Row> drawn = IntStream.range(0, count)
                .mapToObj(i -> rows.get(i * (rows.size() - 1) / Math.max(1, count - 1)))
                .toList();
        page.figureRows(
                drawn.stream().map(Row::name).toList(),
                drawn.stream().map(ErpResults::waveforms).toList());
        page.heading("By channel")
                .table(table)
                .remark("Low-pass at 20 Hz, 800 ms at 240 Hz, a cosine taper over " + Numerals.percent(model.taper())
                        + ", and stepwise regression. Inputs are listed by the size of their weight. A good prediction shows"
                        + " that both ERPs are stable; it does not prove where the scalp's comes from.");
    }

    private static Chart waveforms(Row row) {
        double[] timesMs = Vectors.of(ErpShape.SAMPLES, t -> 1000 * t / ErpShape.RATE_HZ);
        return new Chart(
                        235,
                        170,
                        Axis.of(row.name() + " (ms)", 0, 1000 * ErpShape.SAMPLES / ErpShape.RATE_HZ),
                        Axis.around0(
                                "\u00B5V",
                                Stream.of(row.actual(), row.predicted()).flatMapToDouble(Arrays::stream)))
                .line("", timesMs, row.actual(), Colours.BLUE)
                .line("", timesMs, row.predicted(), Colours.ORANGE, Chart.Dash.DASHED);
    }

    private Table csv() {
        Table table = new Table("channel", "time_ms", "actual_uv", "predicted_uv");
        for (Row row : rows) {
            for (int t = 0; t < ErpShape.SAMPLES; t++) {
                table.row(row.name(), 1000 * t / ErpShape.RATE_HZ, row.actual()[t], row.predicted()[t]);
            }
        }
        return table;
    }

    private Map<String, Double> weights(int target) {
        double[] weights = model.regressions().get(target).weights();
        Map<String, Double> named = new LinkedHashMap<>();
        Indices.descending(weights.length, i -> Math.abs(weights[i]))
                .filter(i -> weights[i] != 0)
                .forEach(i -> named.put(model.inputs().get(i), weights[i]));
        return named;
    }

    private double mean(ToDoubleFunction<Row> measure) {
        return Descriptive.finiteMean(rows.stream().mapToDouble(measure).toArray());
    }

    private static ResultJson numbersOf(Row row) {
        return new ResultJson()
                .with("channel", row.name())
                .with("mae", row.error())
                .with("flatMae", row.flatError())
                .with("repeatMae", row.repeatError())
                .with("correlation", row.correlation())
                .with("weights", row.weights());
    }

    private static String names(List<FlashRecording> sources) {
        return Words.list(
                sources.stream().map(source -> source.input().fileName()).toList());
    }
}
