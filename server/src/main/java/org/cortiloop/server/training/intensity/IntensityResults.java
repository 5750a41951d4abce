package org.cortiloop.server.training.intensity;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cortiloop.decoders.evoked.Contact;
import org.cortiloop.decoders.evoked.IntensityModel;
import org.cortiloop.decoders.evoked.Regression;
import org.cortiloop.decoders.evoked.Score;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.plot.Numerals;
import org.cortiloop.server.training.ResultJson;
import org.cortiloop.server.training.ResultWriter;

/**
 * What each regression of a model answered for some sweeps, and what follows from that.
 *
 * @param decoded for each regression and sweep; NaN where the sweep was rejected
 * @param ofTraining whether these are the training sweeps, each answered as if it had been left out
 */
record IntensityResults(IntensityModel model, double[] actual, double[][] decoded, boolean ofTraining) {
    private static final int USUAL_COLUMNS = 8, MOST_PRINTED = 10;

    /** One regression's part. */
    record Row(String name, Regression regression, double[] decoded, Score score, boolean passes) {
        String verdict() {
            return passes ? "passes" : regression.responds() ? "fails" : "fails: no response";
        }
    }

    /** Means over the channels that have a score. */
    record Region(@JsonProperty("region") String name, int channels, int passing, double rmse, double r2) {}

    /** Writes the report, if one was asked for. */
    ModelKind.Outcome publish(Job job) throws IOException {
        IntensityPage page = new IntensityPage(this);
        ResultWriter.Report report =
                new ResultWriter.Report("Intensity from the evoked response", summary(), page::addTo, page::csv);
        List<String> lines = new ArrayList<>(report.summary());
        if (channels().size() > 1) {
            byRmse().stream()
                    .limit(MOST_PRINTED)
                    .forEach(row -> lines.add(String.format(
                            Locale.ROOT,
                            "  %-10s RMSE %-10s r\u00B2 %s  %s",
                            row.name(),
                            Intensities.of(row.score().rmse(), model.unit()),
                            Numerals.decimals(row.score().r2(), 2),
                            row.verdict())));
        }
        return ResultWriter.publish(job, model.presentation().simulated(), numbers(), lines, report);
    }

    Row main() {
        return row(model.regressions().indexOf(model.main()));
    }

    /** In the order of the model's contacts. */
    List<Row> channels() {
        return IntStream.range(0, model.contacts().size()).mapToObj(this::row).toList();
    }

    List<Row> byRmse() {
        return channels().stream()
                .sorted(Comparator.comparingDouble(row -> row.score().rmse()))
                .toList();
    }

    double[] levels() {
        return Arrays.stream(actual).distinct().sorted().toArray();
    }

    double[] decodedAt(Row row, double level) {
        return IntStream.range(0, actual.length)
                .filter(i -> actual[i] == level)
                .mapToDouble(i -> row.decoded()[i])
                .filter(Double::isFinite)
                .toArray();
    }

    List<Region> regions() {
        Map<String, List<String>> members =
                new LinkedHashMap<>(model.presentation().regions());
        if (members.isEmpty()) {
            int stated = model.presentation().gridColumns();
            for (Contact contact : model.contacts()) {
                members.computeIfAbsent(
                                "row " + (1 + contact.place() / (stated > 0 ? stated : USUAL_COLUMNS)),
                                name -> new ArrayList<>())
                        .add(contact.name());
            }
        }
        List<Row> scored =
                channels().stream().filter(row -> row.score().sweeps() > 0).toList();
        List<Region> regions = new ArrayList<>();
        members.forEach((name, names) -> {
            List<Row> rows =
                    scored.stream().filter(row -> names.contains(row.name())).toList();
            regions.add(new Region(
                    name,
                    rows.size(),
                    (int) rows.stream().filter(Row::passes).count(),
                    mean(rows, Score::rmse),
                    mean(rows, Score::r2)));
        });
        return regions;
    }

    private String headline() {
        Row main = main();
        List<String> used = main.regression().channels();
        String who =
                used.size() > 1 ? "The " + used.size() + " responding channels together" : "Channel " + used.get(0);
        if (main.score().sweeps() == 0) {
            return who + ": every sweep was rejected by its variance.";
        }
        return who + ": RMSE " + Intensities.of(main.score().rmse(), model.unit()) + ", r\u00B2 "
                + Numerals.decimals(main.score().r2(), 2) + ", over "
                + main.score().sweeps() + " of " + actual.length
                + " sweeps at " + Intensities.list(levels(), model.unit()) + ".";
    }

    private List<String> summary() {
        List<String> remarks = new ArrayList<>(List.of(headline()));
        if (ofTraining) {
            remarks.add("These are the training sweeps, each left out in turn; 'cortiloop evaluate' scores others.");
            remarks.add("Preprocessing: " + model.preprocessing().describe() + ".");
        } else if (trainedLevels().length > 0) {
            remarks.add("The model was trained on " + Intensities.list(trainedLevels(), model.unit())
                    + "; on the same sweeps it looks better than it is. --intensities chooses others.");
        }
        List<Row> rows = channels();
        remarks.add("Channels that pass, with an RMSE below "
                + Intensities.of(model.presentation().passRmse(), model.unit()) + ": "
                + rows.stream().filter(Row::passes).count() + " of " + rows.size() + ". With no response in training: "
                + rows.stream().filter(row -> !row.regression().responds()).count() + ".");
        model.dropped().forEach((name, why) -> remarks.add(name + " was dropped because " + why + "."));
        return remarks;
    }

    private double[] trainedLevels() {
        return Arrays.stream(levels())
                .filter(level -> Arrays.binarySearch(model.intensities(), level) >= 0)
                .toArray();
    }

    private Row row(int index) {
        Regression regression = model.regressions().get(index);
        Score score = Score.of(actual, decoded[index]);
        return new Row(
                index < model.contacts().size() ? regression.channels().get(0) : "multichannel",
                regression,
                decoded[index],
                score,
                regression.responds() && score.rmse() < model.presentation().passRmse());
    }

    private static double mean(List<Row> rows, ToDoubleFunction<Score> figure) {
        return rows.stream().map(Row::score).mapToDouble(figure).average().orElse(Double.NaN);
    }

    private ResultJson numbers() {
        return new ResultJson()
                .with("kind", IntensityModel.KIND)
                .withAll(numbersOf(main()))
                .with("inputs", model.main().channels())
                .with("unit", model.unit())
                .with("basis", ofTraining ? "training sweeps, each left out" : "the given sweeps")
                .with("intensities", levels())
                .with("trainedIntensities", model.intensities())
                .with("tuning", model.tuning().spelling())
                .with("passRmse", model.presentation().passRmse())
                .with("preprocessing", model.preprocessing())
                .with("channels", channels().stream().map(this::numbersOf).toList())
                .with("dropped", model.dropped())
                .with("regions", regions().stream().map(ResultJson::of).toList());
    }

    private ResultJson numbersOf(Row row) {
        return new ResultJson()
                .with("channel", row.name())
                .with("rmse", row.score().rmse())
                .with("r2", row.score().sweeps() == 0 ? null : row.score().r2())
                .with("responds", row.regression().responds())
                .with("passes", row.passes())
                .with("sweeps", row.score().sweeps())
                .with("rejected", actual.length - row.score().sweeps())
                .with("hyperparameters", row.regression().svr().hyperparameters());
    }
}
