package org.cortiloop.server.training.linear;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.training.Workers;
import org.cortiloop.server.training.classifier.ClassifierInputFlags;
import org.cortiloop.server.training.classifier.Dataset;
import org.cortiloop.server.training.classifier.TrialFlags;
import org.jspecify.annotations.Nullable;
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

    @Option(names = "--threads", paramLabel = "N", description = "Changes no result. Default: one for each core.")
    private @Nullable Integer threads;

    Dataset dataset(Job job) throws IOException {
        if (folds < 2 || folds > 100) {
            throw new InputException("--folds must lie between 2 and 100.");
        }
        threads();
        Dataset data = Dataset.of(job, trials.labelling(job));
        data.requireTrials(LinearValidation.LEAST_TRIALS);
        return data;
    }

    int threads() {
        return Workers.threads(threads);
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
        return bands.stream().map(LinearFlags::band).toList();
    }

    Inputs inputs(Dataset data, List<Band> chosen, double usualWindowMs, Job job) throws IOException {
        double highestHz = chosen.stream().mapToDouble(Band::highHz).max().orElseThrow();
        Inputs found = inputs.inputs(data, usualWindowMs, RATE_OVER_HIGHEST * highestHz, job.warnings());
        found.requireBelowNyquist(highestHz);
        return found;
    }

    private static Band band(String text) {
        String[] ends = text.split("[-:\u2013]", -1);
        Band band = new Band(Numbers.orNaN(ends[0].strip()), Numbers.orNaN(ends[ends.length - 1].strip()));
        if (ends.length != 2 || !(band.lowHz() >= 0.1 && band.highHz() > band.lowHz())) {
            throw new InputException(
                    "--bands-hz takes bands as FROM:TO with 0.1 <= FROM < TO, such as 8:13,13:30, not '" + text + "'.");
        }
        return band;
    }
}
