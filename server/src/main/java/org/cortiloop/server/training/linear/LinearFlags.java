package org.cortiloop.server.training.linear;

import static org.cortiloop.dsp.input.InputChecks.require;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.training.FlagChecks;
import org.cortiloop.server.training.Workers;
import org.cortiloop.server.training.classifier.ClassifierInputFlags;
import org.cortiloop.server.training.classifier.Dataset;
import org.cortiloop.server.training.classifier.TrialFlags;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that the three kinds share, and the way from them to trials and inputs. */
@Command
final class LinearFlags {
    /** Filters and Burg fits work best with the bands well below half the rate, but not far below. */
    private static final double RATE_OVER_HIGHEST = 4;

    private static final int MOST_BANDS = 32;

    @Mixin
    private TrialFlags trials;

    @Mixin
    private ClassifierInputFlags inputs;

    @Option(
            names = "--bands-hz",
            split = ",",
            paramLabel = "FROM:TO",
            description = "Such as 8:13,13:30. Default: parts of 8 to 30 Hz.")
    private List<String> bands = new ArrayList<>();

    @Option(names = "--folds", paramLabel = "N", description = "Of the validation. Default: 5.")
    private int folds = 5;

    @Mixin
    private Workers workers = new Workers();

    Dataset dataset(Job job) throws IOException {
        require(folds >= 2 && folds <= 100, "--folds must lie between 2 and 100.");
        threads();
        Dataset data = trials.dataset(job);
        data.requireTrials(LinearValidation.LEAST_TRIALS);
        return data;
    }

    int threads() {
        return workers.threads();
    }

    int folds() {
        return folds;
    }

    /** The bands as given, or else those between neighbouring edges. */
    List<Band> bands(double... usualEdgesHz) {
        if (bands.size() > MOST_BANDS) {
            throw new InputException("--bands-hz takes at most " + MOST_BANDS + " bands.");
        }
        if (bands.isEmpty()) {
            return IntStream.range(1, usualEdgesHz.length)
                    .mapToObj(i -> new Band(usualEdgesHz[i - 1], usualEdgesHz[i]))
                    .toList();
        }
        String rule = "--bands-hz takes bands as FROM:TO with 0.1 <= FROM < TO, such as 8:13,13:30";
        return bands.stream().map(text -> FlagChecks.band(text, rule)).toList();
    }

    Inputs inputs(Dataset data, List<Band> chosen, double usualWindowMs, Job job) throws IOException {
        double highestHz = chosen.stream().mapToDouble(Band::highHz).max().orElseThrow();
        Inputs found = inputs.inputs(data, usualWindowMs, RATE_OVER_HIGHEST * highestHz, job.warnings());
        found.requireBelowNyquist(highestHz);
        return found;
    }
}
