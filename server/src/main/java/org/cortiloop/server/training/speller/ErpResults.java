package org.cortiloop.server.training.speller;

import java.io.IOException;
import java.util.ArrayList;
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
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.plot.Axis;
import org.cortiloop.server.plot.Chart;
import org.cortiloop.server.plot.Colours;
import org.cortiloop.server.plot.Numerals;
import org.cortiloop.server.plot.Page;
import org.cortiloop.server.plot.SiteMap;
import org.cortiloop.server.plot.Table;
import org.hipparchus.stat.correlation.PearsonsCorrelation;
import org.jspecify.annotations.Nullable;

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
        boolean simulated = job.simulated() || model.simulated();
        Map<String, @Nullable Object> numbers = new LinkedHashMap<>();
        numbers.put("kind", ErpModel.KIND);
        numbers.put("simulated", simulated);
        numbers.put("mae", Numerals.orNull(mean(Row::error)));
        numbers.put("flatMae", Numerals.orNull(mean(Row::flatError)));
        numbers.put("repeatMae", Numerals.orNull(mean(Row::repeatError)));
        numbers.put("meanCorrelation", Numerals.orNull(mean(Row::correlation)));
        numbers.put("inputFlashes", inputFlashes);
        numbers.put("targetFlashes", targetFlashes);
        numbers.put("channels", rows.stream().map(ErpResults::numbersOf).toList());
        if (job.report() != null) {
            job.report().write(page(ErpCharts.fileNames(job), simulated), numbers, csv());
        }
        return new ModelKind.Outcome(
                numbers, (simulated ? "SIMULATED DATA\n" : "") + headline() + "\n" + String.join("\n", remarks()));
    }

    private String headline() {
        return "The mean absolute error is " + Numerals.decimals(mean(Row::error), 2)
                + " standard deviations, and lowest at " + rows.get(0).name() + " with "
                + Numerals.decimals(rows.get(0).error(), 2) + ".";
    }

    private List<String> remarks() {
        List<String> remarks = new ArrayList<>();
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

    private Page page(String subtitle, boolean simulated) {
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
        Page page = new Page("Scalp ERPs from intracranial ERPs", subtitle, simulated)
                .summary(headline(), remarks())
                .heading("Error map")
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
        ErpCharts.addInRows(
                page,
                drawn.stream().map(Row::name).toList(),
                drawn.stream().map(ErpResults::waveforms).toList());
        return page.heading("By channel")
                .table(table)
                .remark("Low-pass at 20 Hz, 800 ms at 240 Hz, a cosine taper over " + Numerals.percent(model.taper())
                        + ", and stepwise regression. Inputs are listed by the size of their weight. A good prediction shows"
                        + " that both ERPs are stable; it does not prove where the scalp's comes from.");
    }

    private static Chart waveforms(Row row) {
        double[] timesMs = IntStream.range(0, ErpShape.SAMPLES)
                .mapToDouble(t -> 1000 * t / ErpShape.RATE_HZ)
                .toArray();
        return new Chart(
                        235,
                        170,
                        Axis.of(row.name() + " (ms)", 0, 1000 * ErpShape.SAMPLES / ErpShape.RATE_HZ),
                        ErpCharts.around0("\u00B5V", Stream.of(row.actual(), row.predicted())))
                .line("", timesMs, row.actual(), Colours.BLUE, Chart.Dash.SOLID)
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
        IntStream.range(0, weights.length)
                .filter(i -> weights[i] != 0)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -Math.abs(weights[i])))
                .forEach(i -> named.put(model.inputs().get(i), weights[i]));
        return named;
    }

    private double mean(ToDoubleFunction<Row> measure) {
        return rows.stream()
                .mapToDouble(measure)
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }

    private static Map<String, @Nullable Object> numbersOf(Row row) {
        Map<String, @Nullable Object> numbers = new LinkedHashMap<>();
        numbers.put("channel", row.name());
        numbers.put("mae", Numerals.orNull(row.error()));
        numbers.put("flatMae", Numerals.orNull(row.flatError()));
        numbers.put("repeatMae", Numerals.orNull(row.repeatError()));
        numbers.put("correlation", Numerals.orNull(row.correlation()));
        numbers.put("weights", row.weights());
        return numbers;
    }

    private static String names(List<FlashRecording> sources) {
        return Words.list(sources.stream()
                .map(source -> String.valueOf(source.input().path().getFileName()))
                .toList());
    }
}
