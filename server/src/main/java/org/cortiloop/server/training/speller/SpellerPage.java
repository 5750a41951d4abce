package org.cortiloop.server.training.speller;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.cortiloop.decoders.erp.Epoching;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.server.plot.Axis;
import org.cortiloop.server.plot.Chart;
import org.cortiloop.server.plot.Colours;
import org.cortiloop.server.plot.Figure;
import org.cortiloop.server.plot.Numerals;
import org.cortiloop.server.plot.Page;
import org.cortiloop.server.plot.SiteMap;
import org.cortiloop.server.plot.Table;

/** The speller's report: accuracy and bit rate by repetitions, the ERPs, and each electrode alone. */
final class SpellerPage {
    private static final int DRAWN_ELECTRODES = 9;

    private final SpellerResults results;
    private final FlashEpochs epochs;
    private final List<Spelled> byRepetitions;

    SpellerPage(SpellerResults results) {
        this.results = results;
        epochs = results.epochs();
        byRepetitions = results.byRepetitions();
    }

    void addTo(Page page) {
        page.heading("By repetitions");
        if (results.whole().known() > 0) {
            double fastest = byRepetitions.stream()
                    .mapToDouble(Spelled::bitsPerMinute)
                    .filter(Double::isFinite)
                    .max()
                    .orElse(0);
            double cells = epochs.first().whole().matrix().labels().size();
            page.figure(
                    "From each letter's first repetitions. The bit rate is Wolpaw's, and counts a pause of "
                            + Numerals.decimals(Spelled.pauseS(epochs.finishedTrials()), 1)
                            + " s between letters. Each of the "
                            + results.whole().known() + " letters moves the accuracy by "
                            + Numerals.percent(1.0 / results.whole().known()) + ".",
                    curve(Axis.of("Letters right (%)", 0, 100), spelled -> 100 * spelled.accuracy())
                            .level("Chance", 100 / cells, Colours.GREY, Chart.Dash.DASHED),
                    curve(Axis.upTo("Bits a minute", fastest), Spelled::bitsPerMinute));
        }
        Table table = new Table("Repetitions", "Text", "Letters right", "Bits a minute");
        for (int i = 0; i < byRepetitions.size(); i++) {
            Spelled spelled = byRepetitions.get(i);
            table.row(
                    i + 1,
                    spelled.text(),
                    Numerals.percent(spelled.accuracy()),
                    Numerals.decimals(spelled.bitsPerMinute(), 1));
        }
        page.table(table);
        if (results.isLabelled()) {
            addResponses(page);
            addElectrodes(page);
        }
        page.remark(method());
    }

    Table csv() {
        Table table = new Table("repetitions", "text", "accuracy", "bits_per_minute");
        for (int i = 0; i < byRepetitions.size(); i++) {
            Spelled spelled = byRepetitions.get(i);
            table.row(
                    i + 1,
                    spelled.text(),
                    Numerals.orNull(spelled.accuracy()),
                    Numerals.orNull(spelled.bitsPerMinute()));
        }
        return table;
    }

    private Chart curve(Axis y, ToDoubleFunction<Spelled> measure) {
        double[] values = byRepetitions.stream().mapToDouble(measure).toArray();
        return new Chart(350, 230, Axis.counting("Repetitions", values.length), y).series("", values, Colours.BLUE);
    }

    private void addResponses(Page page) {
        List<SpellerResults.Electrode> best = results.electrodes().stream()
                .limit(DRAWN_ELECTRODES)
                .sorted(Comparator.comparingInt(SpellerResults.Electrode::index))
                .toList();
        double[] timesMs = epochs.timesMs();
        Axis y = Axis.around0(
                "\u00B5V",
                best.stream()
                        .flatMap(one -> Stream.of(meanUv(one.index(), true), meanUv(one.index(), false)))
                        .flatMapToDouble(Arrays::stream));
        List<Figure> charts = new ArrayList<>();
        for (SpellerResults.Electrode one : best) {
            Axis x = Axis.of(one.name() + " (ms)", 0, timesMs[timesMs.length - 1] + timesMs[0]);
            charts.add(new Chart(235, 170, x, y)
                    .line("", timesMs, meanUv(one.index(), false), Colours.GREY, Chart.Dash.DASHED)
                    .line("", timesMs, meanUv(one.index(), true), Colours.ORANGE));
        }
        page.heading("Responses")
                .paragraph(
                        "The mean after attended flashes (solid) and after the others (dashed), filtered as the model sees"
                                + " it. A ripple at the flashes' pace is the response to each flash."
                                + (best.size() < results.electrodes().size() ? " These are the best electrodes." : ""));
        page.figureRows(best.stream().map(SpellerResults.Electrode::name).toList(), charts);
    }

    /** Without a high-pass, a channel's offset would dwarf its response. */
    private double[] meanUv(int channel, boolean target) {
        double level = Descriptive.mean(epochs.meanUv(channel, false));
        return Arrays.stream(epochs.meanUv(channel, target))
                .map(uv -> uv - level)
                .toArray();
    }

    private void addElectrodes(Page page) {
        Table table = new Table("Electrode", "AUC", "Letters right", "Text");
        results.electrodes()
                .forEach(one -> table.row(
                        one.name(),
                        Numerals.decimals(one.auc(), 3),
                        Numerals.percent(one.spelled().accuracy()),
                        one.spelled().text()));
        page.heading("By electrode");
        if (results.whole().known() > 0) {
            FlashRecording source = epochs.first();
            List<SiteMap.Site> sites = results.electrodes().stream()
                    .map(one -> new SiteMap.Site(
                            one.name(),
                            source.layout().indexOf(one.name()),
                            100 * one.spelled().accuracy(),
                            false))
                    .toList();
            page.figure(
                    "The letters that a classifier of each electrode alone gets right, with all repetitions.",
                    new SiteMap(sites, source.signal().gridColumns(), "Letters right (%)", 100).fromZero());
        }
        page.table(table);
    }

    private String method() {
        Epoching epoching = results.model().epoching();
        return (results.model().provenance().method().equals(SpellerTraining.STEPWISE) ? "Stepwise" : "Shrinkage")
                + " LDA on " + epoching.channels().size() + " channels of " + epoching.bins() + " bins, each "
                + Numerals.decimals(1000 * epoching.binSamples() / epoching.rateHz(), 1) + " ms long"
                + (epoching.averageReference() ? "; average reference" : "")
                + (epoching.highPassHz() > 0 ? "; high-pass at " + Words.number(epoching.highPassHz()) + " Hz" : "")
                + (epoching.lowPassHz() > 0 ? "; low-pass at " + Words.number(epoching.lowPassHz()) + " Hz" : "")
                + ".";
    }
}
