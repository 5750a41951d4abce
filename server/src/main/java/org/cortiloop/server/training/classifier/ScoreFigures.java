package org.cortiloop.server.training.classifier;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Vectors;
import org.cortiloop.server.plot.Axis;
import org.cortiloop.server.plot.Chart;
import org.cortiloop.server.plot.Colours;
import org.cortiloop.server.plot.Numerals;
import org.cortiloop.server.plot.Page;
import org.cortiloop.server.plot.Table;

/** The figures and tables that every classifier's report has. */
final class ScoreFigures {
    private static final int ROC_POINTS = 100;
    private static final int TIME_BINS = 24;
    private static final String SCORE_TITLE = "Score (log odds)";

    private final Dataset data;
    private final List<TrialScores> scores;

    ScoreFigures(Dataset data, List<TrialScores> scores) {
        this.data = data;
        this.scores = scores;
    }

    void addCurves(Page page) {
        page.heading("Scores")
                .figure(
                        "Left: the share of " + name(0) + " steps above a threshold, against the share of " + name(1)
                                + " steps. Right: the mean score of either class through a trial.",
                        roc(),
                        course())
                .figure(
                        "Each trial's mean score and standard deviation, with " + name(0) + " in blue and " + name(1)
                                + " in orange. Above 0, the model says " + name(0) + ".",
                        trials());
    }

    void addTables(Page page, Inputs inputs) {
        Table classes =
                new Table("Class", "Cued by", "Trials", "Valid steps", "Taken for " + name(0), "Taken for " + name(1));
        for (int label = 0; label < 2; label++) {
            int wanted = label;
            double[] own = TrialScores.ofClass(scores, label);
            classes.row(
                    name(label),
                    Words.list(data.labelling().classes().get(label).markers()),
                    scores.stream().filter(one -> one.trial().label() == wanted).count(),
                    own.length,
                    Numerals.percent(shareAbove(own, 0)),
                    Numerals.percent(1 - shareAbove(own, 0)));
        }
        page.heading("Classes").table(classes);
        page.heading("What the model reads")
                .table(new Table("Setting", "Value")
                        .row("Channels", Words.list(inputs.channels()))
                        .row("Reference", referenceOf(inputs))
                        .row("Rate", Words.number(inputs.rateHz()) + " Hz")
                        .row(
                                "Window",
                                Words.number(inputs.windowMs()) + " ms, every " + Words.number(inputs.stepMs())
                                        + " ms"))
                .remark(
                        "The chance intervals hold 95% of the results with labels shuffled among whole trials; in a training they are 1.41 times as wide."
                                + " The CSV file beside this page has every score.");
    }

    /** A row for each valid step; {@code sample} and {@code score} are those of a session's decisions. */
    Table steps() {
        Table table = new Table("recording", "trial", "class", "group", "sample", "time_s", "score");
        for (int number = 1; number <= scores.size(); number++) {
            TrialScores one = scores.get(number - 1);
            Trial trial = one.trial();
            for (int step = 0; step < one.scores().length; step++) {
                table.row(
                        data.sources().get(trial.source()).fileName(),
                        number,
                        name(trial.label()),
                        trial.group(),
                        one.samples()[step],
                        (double) one.samples()[step] / data.rateHzOf(trial),
                        one.scores()[step]);
            }
        }
        return table;
    }

    private Chart roc() {
        double[] first = TrialScores.ofClass(scores, 0);
        double[] second = TrialScores.ofClass(scores, 1);
        double[] all = DoubleStream.concat(Arrays.stream(first), Arrays.stream(second))
                .sorted()
                .toArray();
        double[] thresholds = IntStream.rangeClosed(0, ROC_POINTS)
                .mapToDouble(i -> i == 0 ? Double.NEGATIVE_INFINITY : all[(int) ((all.length - 1L) * i / ROC_POINTS)])
                .toArray();
        return new Chart(320, 270, Axis.of("Share of " + name(1), 0, 1), Axis.of("Share of " + name(0), 0, 1))
                .line("chance", new double[] {0, 1}, new double[] {0, 1}, Colours.GREY, Chart.Dash.DOTTED)
                .line(
                        "model",
                        Arrays.stream(thresholds)
                                .map(at -> shareAbove(second, at))
                                .toArray(),
                        Arrays.stream(thresholds)
                                .map(at -> shareAbove(first, at))
                                .toArray(),
                        Colours.BLUE);
    }

    private Chart course() {
        double fromS = data.labelling().fromS();
        double usualS = Descriptive.median(scores.stream()
                .map(TrialScores::trial)
                .mapToDouble(trial -> (double) (trial.end() - trial.cue()) / data.rateHzOf(trial))
                .toArray());
        double binS = Math.max(0.1, (usualS - fromS) / TIME_BINS);
        double[][] means = new double[2][TIME_BINS];
        int[][] counts = new int[2][TIME_BINS];
        for (TrialScores one : scores) {
            Trial trial = one.trial();
            for (int step = 0; step < one.scores().length; step++) {
                int bin = (int) (((double) (one.samples()[step] - trial.cue()) / data.rateHzOf(trial) - fromS) / binS);
                if (bin >= 0 && bin < TIME_BINS) {
                    means[trial.label()][bin] += one.scores()[step];
                    counts[trial.label()][bin]++;
                }
            }
        }
        for (int label = 0; label < 2; label++) {
            for (int bin = 0; bin < TIME_BINS; bin++) {
                means[label][bin] /= counts[label][bin];
            }
        }
        double[] times = Vectors.of(TIME_BINS, bin -> fromS + (bin + 0.5) * binS);
        Chart chart = new Chart(
                        380,
                        270,
                        Axis.of("After the cue (s)", 0, Math.max(usualS, fromS + binS)),
                        Axis.around0(SCORE_TITLE, Arrays.stream(means).flatMapToDouble(Arrays::stream)))
                .level("", 0, Colours.GREY, Chart.Dash.DOTTED);
        for (int label = 0; label < 2; label++) {
            chart.line(name(label), times, means[label], Colours.series(label));
        }
        return chart;
    }

    private Chart trials() {
        Chart chart = new Chart(
                        720,
                        220,
                        Axis.counting("Trial", scores.size()),
                        Axis.around0(
                                SCORE_TITLE, scores.stream().mapToDouble(one -> Math.abs(one.mean()) + deviation(one))))
                .level("", 0, Colours.GREY, Chart.Dash.DOTTED);
        for (int i = 0; i < scores.size(); i++) {
            TrialScores one = scores.get(i);
            chart.point(
                    i + 1,
                    one.mean(),
                    deviation(one),
                    Colours.series(one.trial().label()));
        }
        return chart;
    }

    private static double deviation(TrialScores one) {
        return one.scores().length < 2 ? 0 : Math.sqrt(Descriptive.variance(one.scores()));
    }

    private static String referenceOf(Inputs inputs) {
        if (inputs.reference().equals(inputs.channels())) {
            return "their mean";
        }
        return inputs.reference().isEmpty() ? "as recorded" : "the mean of " + Words.list(inputs.reference());
    }

    private static double shareAbove(double[] values, double threshold) {
        return (double) Arrays.stream(values).filter(value -> value > threshold).count() / values.length;
    }

    private String name(int label) {
        return data.labelling().name(label);
    }
}
