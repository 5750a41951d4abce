package org.cortiloop.server.training.explain;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.plot.Axis;
import org.cortiloop.server.plot.Chart;
import org.cortiloop.server.plot.Colours;
import org.cortiloop.server.plot.Numerals;
import org.cortiloop.server.plot.Page;
import org.cortiloop.server.plot.Table;
import org.cortiloop.server.training.ResultJson;
import org.cortiloop.server.training.ResultWriter;
import org.cortiloop.server.training.classifier.Chance;
import org.cortiloop.server.training.classifier.Dataset;
import org.cortiloop.server.training.classifier.Metrics;

/** What {@code explain} says: as numbers, in words and as a report. The groups are stimulation settings. */
record Explanation(
        String kind,
        Dataset data,
        Chance chance,
        FilterSweeps all,
        Map<String, FilterSweeps> groups,
        boolean simulatedModel) {
    private static final double GUESSING_LOSS = StrictMath.log(2);
    private static final int BAR_LENGTH = 30;

    /** More lines than this in one chart could not be told apart. */
    private static final int GROUPS_A_FIGURE = 4;

    ModelKind.Outcome publish(Job job) throws IOException {
        List<String> lines = new ArrayList<>(List.of(bars()));
        lines.addAll(sentences());
        if (job.report() == null) {
            lines.add("For the plots, add --report FILE.");
        }
        String title = "Explanation of " + kind + ": " + name(0) + " against " + name(1);
        return ResultWriter.publish(
                job,
                simulatedModel,
                numbers(),
                lines,
                new ResultWriter.Report(title, sentences(), this::addTo, this::rows));
    }

    private ResultJson numbers() {
        ResultJson numbers = new ResultJson()
                .with("kind", kind)
                .with("classes", List.of(name(0), name(1)))
                .with("aboveChance", chance.exceeded())
                .with("chance", chance)
                .withAll(all.numbers());
        ResultJson own = new ResultJson();
        groups.forEach((group, sweeps) -> own.with(group, sweeps.numbers()));
        return groups.isEmpty() ? numbers : numbers.with("groups", own);
    }

    private List<String> sentences() {
        List<String> sentences = new ArrayList<>();
        sentences.add(
                !chance.exceeded()
                        ? "On these recordings the model is NOT shown to tell " + name(0) + " from " + name(1)
                                + " better than chance, so no band stands for anything."
                        : all.best()
                                .map(best -> "To tell " + name(0) + " from " + name(1) + ", the model gets most from "
                                        + words(best) + ".")
                                .orElse("No filtered copy had valid steps of both classes."));
        sentences.add(String.format(
                Locale.ROOT,
                "Unfiltered, it has %s in %d trials. By chance, the accuracy would lie between %.0f%% and %.0f%%.",
                words(all.unfiltered()),
                all.unfiltered().trials(),
                100 * chance.accuracy().low(),
                100 * chance.accuracy().high()));
        Map<String, FilterSweeps> telling = chance.exceeded() ? groups : Map.of();
        telling.forEach((group, own) ->
                sentences.add(group + " (" + own.unfiltered().trials() + " trials): "
                        + own.best()
                                .map(best -> words(own.unfiltered()) + " unfiltered; best is " + words(best))
                                .orElse("not both classes have valid steps")
                        + "."));
        return sentences;
    }

    private static String words(FilterSweeps.Point point) {
        return band(point) + " Hz, where it has " + words(point.metrics());
    }

    private static String words(Metrics metrics) {
        return String.format(Locale.ROOT, "%.0f%% right and a loss of %.2f", 100 * metrics.accuracy(), metrics.loss());
    }

    private static String band(FilterSweeps.Point point) {
        return Words.number(point.band().lowHz()) + "-"
                + Words.number(point.band().highHz());
    }

    private String bars() {
        StringBuilder text = new StringBuilder(
                "             Low-pass     Band alone   Band amid the scrambled rest\nBand (Hz)   right  loss  right  loss  right  loss\n");
        for (int i = 0; i < all.bandPass().size(); i++) {
            StringBuilder line = new StringBuilder(
                    String.format(Locale.ROOT, "%-10s", band(all.bandPass().get(i))));
            for (List<FilterSweeps.Point> sweep : List.of(all.lowPass(), all.bandPass(), all.amidScrambled())) {
                Metrics metrics = sweep.get(i).metrics();
                line.append(String.format(
                        Locale.ROOT, "%6.0f%%%6.2f", 100 * metrics.accuracy(), Math.min(metrics.loss(), 99.99)));
            }
            long length = Math.round(
                    BAR_LENGTH * (2 * all.amidScrambled().get(i).metrics().balancedAccuracy() - 1));
            text.append((line + " " + "#".repeat((int) Math.max(0, length))).stripTrailing())
                    .append('\n');
        }
        return text.toString();
    }

    private void addTo(Page page) {
        addFigures(page.heading("All trials"), Map.of("", all));
        List<Map.Entry<String, FilterSweeps>> settings = List.copyOf(groups.entrySet());
        for (int first = 0; first < settings.size(); first += GROUPS_A_FIGURE) {
            Map<String, FilterSweeps> some = new LinkedHashMap<>();
            settings.stream().skip(first).limit(GROUPS_A_FIGURE).forEach(one -> some.put(one.getKey(), one.getValue()));
            addFigures(page.heading("By stimulation setting: " + Words.list(some.keySet())), some);
        }
        page.remark(
                "The sweeps show what this model uses, not all that the signal holds. On the recordings that it was trained on, they flatter it.");
    }

    private void addFigures(Page page, Map<String, FilterSweeps> lines) {
        addFigure(
                page,
                lines,
                FilterSweeps::amidScrambled,
                "Centre of the band (Hz)",
                "One band is kept as it is, and the rest of the spectrum gets random phases. Only that band can then tell of the class.");
        addFigure(
                page,
                lines,
                FilterSweeps::bandPass,
                "Centre of the band (Hz)",
                "A band-pass removes all but one band. The model never met such a signal, which can bias it towards one class.");
        addFigure(
                page,
                lines,
                FilterSweeps::lowPass,
                "Edge of the low-pass (Hz)",
                "A low-pass removes all above its edge. The curves step where they reach a band that the model uses.");
    }

    private void addFigure(
            Page page,
            Map<String, FilterSweeps> lines,
            Function<FilterSweeps, List<FilterSweeps.Point>> sweep,
            String across,
            String caption) {
        double[] hz =
                sweep.apply(all).stream().mapToDouble(FilterSweeps.Point::hz).toArray();
        Axis x = Axis.of(across, 0, hz[hz.length - 1]);
        double highest = lines.values().stream()
                .flatMap(one -> sweep.apply(one).stream())
                .mapToDouble(point -> point.metrics().loss())
                .filter(Double::isFinite)
                .reduce(1, Math::max);
        Chart accuracy = new Chart(340, 220, x, Axis.of("Accuracy (%)", 0, 100));
        Chart loss = new Chart(340, 220, x, Axis.upTo("Loss (nats)", highest))
                .level("guessing", GUESSING_LOSS, Colours.GREY, Chart.Dash.DOTTED);
        if (lines.containsKey("")) {
            accuracy.area(
                            "chance",
                            0,
                            x.high(),
                            100 * chance.accuracy().low(),
                            100 * chance.accuracy().high(),
                            Colours.GREY)
                    .level("unfiltered", 100 * all.unfiltered().accuracy(), Colours.INK, Chart.Dash.DASHED);
            loss.level("unfiltered", all.unfiltered().loss(), Colours.INK, Chart.Dash.DASHED);
        }
        int index = 0;
        for (Map.Entry<String, FilterSweeps> line : lines.entrySet()) {
            List<Metrics> points = sweep.apply(line.getValue()).stream()
                    .map(FilterSweeps.Point::metrics)
                    .toList();
            String colour = Colours.series(index++);
            accuracy.line(
                    line.getKey(),
                    hz,
                    points.stream().mapToDouble(one -> 100 * one.accuracy()).toArray(),
                    colour);
            loss.line(
                    line.getKey(),
                    hz,
                    points.stream().mapToDouble(Metrics::loss).toArray(),
                    colour);
        }
        page.figure(caption, accuracy, loss);
    }

    private Table rows() {
        Table table = new Table("setting", "sweep", "hz", "low_hz", "high_hz", "loss", "accuracy", "auc", "steps");
        addRows(table, "", all);
        groups.forEach((group, own) -> addRows(table, group, own));
        return table;
    }

    private static void addRows(Table table, String group, FilterSweeps sweeps) {
        sweeps.byName()
                .forEach((name, points) -> points.forEach(point -> {
                    Metrics metrics = point.metrics();
                    table.row(
                            group,
                            name,
                            point.hz(),
                            point.band().lowHz(),
                            point.band().highHz(),
                            Numerals.orNull(metrics.loss()),
                            Numerals.orNull(metrics.accuracy()),
                            Numerals.orNull(metrics.auc()),
                            metrics.steps());
                }));
    }

    private String name(int label) {
        return data.labelling().name(label);
    }
}
