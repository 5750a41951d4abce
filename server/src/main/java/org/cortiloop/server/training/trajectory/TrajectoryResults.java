package org.cortiloop.server.training.trajectory;

import static org.cortiloop.dsp.input.InputChecks.require;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.cortiloop.decoders.trajectory.Binning;
import org.cortiloop.decoders.trajectory.Dynamics;
import org.cortiloop.decoders.trajectory.Family;
import org.cortiloop.decoders.trajectory.Mapping;
import org.cortiloop.decoders.trajectory.TrajectoryModel;
import org.cortiloop.decoders.trajectory.Weighting;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Indices;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.plot.Numerals;
import org.cortiloop.server.training.ResultJson;
import org.cortiloop.server.training.ResultWriter;

/** What each mapping of a model answered, and what follows from that. */
final class TrajectoryResults {
    private static final int FEWEST_BINS = 10;
    private static final int MOST_RELEVANT_NAMED = 5;

    final TrajectoryModel model;
    final Traces traces;
    /** The model's own first. */
    final List<Row> rows = new ArrayList<>();

    private final boolean ofTraining;
    private final List<String> cautions;
    private final int bins;
    private final double chance;

    /** One mapping's part, with a score for each target. */
    record Row(Mapping mapping, double[][] decoded, List<Traces.Score> scores) {
        double meanCorrelation() {
            return Descriptive.finiteMean(
                    scores.stream().mapToDouble(Traces.Score::correlation).toArray());
        }
    }

    /**
     * Throws {@link InputException} if there is nothing to score.
     *
     * @param decoded for each mapping, bin and target
     * @param ofTraining whether these are the training bins, each answered by a fit that did not see its block
     */
    TrajectoryResults(
            TrajectoryModel model, Traces traces, List<double[][]> decoded, boolean ofTraining, List<String> cautions) {
        this.model = model;
        this.traces = traces;
        this.ofTraining = ofTraining;
        this.cautions = cautions;
        for (double[][] answers : decoded) {
            rows.add(new Row(
                    model.mappings().get(rows.size()),
                    answers,
                    IntStream.range(0, model.targets().size())
                            .mapToObj(t -> traces.score(answers, t))
                            .toList()));
        }
        bins = traces.scored(main().decoded()).length;
        require(
                bins >= FEWEST_BINS,
                "Only " + bins + " bins have valid signal and targets once the model's first "
                        + model.main().transientBins() + " have passed, and a score needs " + FEWEST_BINS
                        + "; widen --span, or check the recording with 'cortiloop inspect'.");
        require(
                !Double.isNaN(main().meanCorrelation()),
                "No target changes in this stretch, so there is no correlation; choose another with --span.");
        chance = traces.chance(main().decoded());
    }

    Row main() {
        return rows.get(0);
    }

    /** Writes the report, if one was asked for. */
    ModelKind.Outcome publish(Job job) throws IOException {
        TrajectoryPage page = new TrajectoryPage(this);
        ResultWriter.Report report =
                new ResultWriter.Report("Movement from band power", summary(), page::addTo, page::csv);
        List<String> lines = new ArrayList<>(report.summary());
        for (int target = 0; target < model.targets().size(); target++) {
            Traces.Score score = main().scores().get(target);
            lines.add(String.format(
                    Locale.ROOT,
                    "  %-12s r %5s   in 5 s windows %s",
                    model.targets().get(target).name(),
                    figure(score.correlation()),
                    inWindows(score)));
        }
        for (Row row : rows.size() > 1 ? inTableOrder() : List.<Row>of()) {
            lines.add(String.format(
                    Locale.ROOT,
                    "  %-13s %-12s mean r %5s",
                    row.mapping().family().title(),
                    bandOf(row),
                    figure(row.meanCorrelation())));
        }
        return ResultWriter.publish(job, model.simulated(), numbers(), lines, report);
    }

    private String headline() {
        double mean = main().meanCorrelation();
        return model.main().family().title() + ": mean correlation " + figure(mean) + " over "
                + Math.round(bins * model.binning().binMs() / 1000) + " s, which is "
                + (mean > chance ? "above" : "NO BETTER than") + " chance (" + figure(chance) + ").";
    }

    private List<String> summary() {
        List<String> remarks = new ArrayList<>(List.of(headline()));
        remarks.addAll(cautions);
        if (ofTraining) {
            remarks.add("Each quarter of the training data was decoded from the other three. The settings were chosen"
                    + " on the same figure, so it runs a little high; 'cortiloop evaluate' scores other data.");
        }
        remarks.add("Inputs: " + model.binning().describe() + ".");
        remarks.add("Model: " + describe(model.main()) + ".");
        if (model.main().relevance() > 0) {
            remarks.add("The most relevant inputs: " + Words.list(mostRelevant()) + ".");
        }
        model.dropped().forEach((name, why) -> remarks.add(name + " was dropped because " + why + "."));
        // The filters' first bins are always invalid, and no news.
        if (invalidBins() > traces.reads.size() * model.binning().binsCovering(0.5)) {
            remarks.add(invalidBins()
                    + " bins were left out for gaps or late frames, or for flat, saturated or missing input.");
        }
        return remarks;
    }

    /** By model, and then by band with all of them last. */
    List<Row> inTableOrder() {
        List<String> bands = model.binning().bandsHz().stream().map(Band::label).toList();
        return rows.stream()
                .sorted(Comparator.<Row, Family>comparing(row -> row.mapping().family())
                        .thenComparingInt(
                                row -> Math.floorMod(bands.indexOf(row.mapping().band()), bands.size() + 1)))
                .toList();
    }

    String bandOf(Row row) {
        if (!row.mapping().band().equals(Mapping.ALL_BANDS)) {
            return row.mapping().band();
        }
        return switch (model.binning().bandsHz().size()) {
            case 0 -> "all inputs";
            case 1 -> model.binning().kindOf(0);
            default -> "all bands";
        };
    }

    static String describe(Mapping mapping) {
        Dynamics dynamics = mapping.dynamics();
        List<String> parts = new ArrayList<>();
        if (!mapping.band().equals(Mapping.ALL_BANDS)) {
            parts.add(mapping.band() + " alone");
        }
        if (mapping.family() == Family.WIENER) {
            int groups = mapping.tapGroupEnds().length;
            parts.add(mapping.taps() + " taps" + (groups < mapping.taps() ? " in " + groups + " groups" : ""));
        } else {
            parts.add(mapping.units() + " units, spectral radius " + Numerals.threeDigits(dynamics.spectralRadius())
                    + ", input weights \u00B1" + Numerals.threeDigits(dynamics.inputWeight()) + ", bias "
                    + Numerals.threeDigits(dynamics.bias()));
        }
        if (mapping.family() == Family.LEAKY) {
            parts.add(
                    "mu C " + Numerals.threeDigits(dynamics.leak()) + ", a " + Numerals.threeDigits(dynamics.decay()));
        }
        parts.add("ridge " + Numerals.threeDigits(mapping.readout().ridge()) + ", transform "
                + word(mapping.transform()));
        parts.add(mapping.scaling().groups() > 0 ? "common part removed" : "common part kept");
        parts.add(mapping.weighting().kept().length + " features "
                + (mapping.relevance() > 0
                        ? "by relevance to the power " + Numerals.threeDigits(mapping.relevance())
                        : "alike"));
        if (!mapping.readout().bends().isEmpty()) {
            parts.add("output bent");
        }
        return String.join(", ", parts);
    }

    static String figure(double value) {
        return Numerals.decimals(value, 2);
    }

    static String inWindows(Traces.Score score) {
        return figure(score.windowMean())
                + (Double.isNaN(score.windowDeviation()) ? "" : " \u00B1 " + figure(score.windowDeviation()));
    }

    private List<String> mostRelevant() {
        Weighting weighting = model.main().weighting();
        Binning binning = model.binning();
        return Indices.descending(weighting.kept().length, k -> weighting.gains()[k])
                .limit(MOST_RELEVANT_NAMED)
                .map(k ->
                        model.main().scaling().inputs().get(weighting.kept()[k]).feature())
                .mapToObj(feature -> binning.channelOf(feature)
                        + (binning.bandsHz().isEmpty() ? "" : " at " + binning.kindOf(feature)))
                .toList();
    }

    private int invalidBins() {
        return traces.reads.stream().mapToInt(BinExtraction.Result::invalidBins).sum();
    }

    private ResultJson numbers() {
        return new ResultJson()
                .with("kind", model.kind())
                .withAll(numbersOf(main()))
                .with("chanceCorrelation", chance)
                .with("basis", ofTraining ? "training bins, each block left out" : "the given bins")
                .with("bins", bins)
                .with("invalidBins", invalidBins())
                .with("preprocessing", model.binning())
                .with("dropped", model.dropped())
                .with("cautions", cautions)
                .with("table", inTableOrder().stream().map(this::numbersOf).toList());
    }

    private ResultJson numbersOf(Row row) {
        List<ResultJson> targets = new ArrayList<>();
        for (Traces.Score score : row.scores()) {
            targets.add(new ResultJson()
                    .with("name", model.targets().get(targets.size()).name())
                    .with("correlation", score.correlation())
                    .with("rmse", score.rmse())
                    .with("windows", score.defined().length)
                    .with("windowMean", score.windowMean())
                    .with("windowDeviation", score.windowDeviation()));
        }
        return new ResultJson()
                .with("meanCorrelation", row.meanCorrelation())
                .with("family", word(row.mapping().family()))
                .with("band", row.mapping().band())
                .with("targets", targets)
                .with("settings", settingsOf(row.mapping()));
    }

    private static Map<String, Object> settingsOf(Mapping mapping) {
        Map<String, Object> settings = new LinkedHashMap<>();
        settings.put("transform", word(mapping.transform()));
        settings.put("common", mapping.scaling().groups() > 0 ? "remove" : "keep");
        settings.put("relevance", mapping.relevance());
        settings.put("output", mapping.readout().bends().isEmpty() ? "linear" : "bent");
        settings.put("clip", mapping.scaling().clip());
        settings.put("ridge", mapping.readout().ridge());
        if (mapping.family() == Family.WIENER) {
            settings.put("taps", mapping.taps());
            settings.put("tapGroups", mapping.tapGroupEnds().length);
        } else {
            settings.put("units", mapping.units());
            settings.put("spectralRadius", mapping.dynamics().spectralRadius());
            settings.put("inputWeight", mapping.dynamics().inputWeight());
            settings.put("bias", mapping.dynamics().bias());
            settings.put("leak", mapping.dynamics().leak());
            settings.put("a", mapping.dynamics().decay());
        }
        return settings;
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
