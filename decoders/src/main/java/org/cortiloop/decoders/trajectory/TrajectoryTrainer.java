package org.cortiloop.decoders.trajectory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.statistics.Descriptive;

/** Trains a mapping and those that it is compared with, all on the same bins. The result depends on the seed alone. */
public final class TrajectoryTrainer {
    /** More would mostly magnify noise. */
    private static final double MOST_GAIN = 3;

    private static final double RANGE_SHARE = 0.01;

    private final TrainingBins training;
    private final Bands bands;
    private final SettingSearch.Shelf shelf = new SettingSearch.Shelf();

    /** Which bands mappings are trained on. Given features, or a single band, make just one mapping. */
    public enum Bands {
        TOGETHER,
        /** Together, and for comparison each alone, with the same settings but for the ridge. */
        TOGETHER_AND_ALONE,
        /** As in the paper: each alone with its own settings, and the best is the one to use. */
        ALONE
    }

    /**
     * A mapping with its validation.
     *
     * @param leftOut for each bin of all recordings, the answer of a fit that did not see its block; NaN for a bin not used
     */
    public record Trained(Mapping mapping, double[][] leftOut) {}

    /** Throws {@link InputException} if there is too little to learn from. */
    public TrajectoryTrainer(Binning binning, List<BinnedRecording> recordings, int transientBins, Bands bands) {
        training = new TrainingBins(binning, recordings, transientBins);
        this.bands = binning.bandsHz().size() > 1 ? bands : Bands.TOGETHER;
    }

    /** The most that {@link #train} holds at once on so many threads, beyond the bins that it is given and answers with. */
    public static long bytesNeeded(Binning binning, long bins, Bands bands, MappingRecipe recipe, int threads) {
        int features = bands == Bands.ALONE ? binning.channels().size() : binning.featureCount();
        return SettingSearch.bytesNeeded(recipe, features, bins, threads);
    }

    /** How many mappings {@link #train} gives. */
    public int mappingsPerRecipe() {
        return (bands == Bands.ALONE ? 0 : 1)
                + (bands == Bands.TOGETHER ? 0 : training.binning.bandsHz().size());
    }

    /** Whether this target has more than one value among the bins that are learnt from. */
    public boolean moves(int target) {
        return Arrays.stream(training.targets).anyMatch(row -> row[target] != training.targets[0][target]);
    }

    /** The one to use comes first. Recipes for one trainer must agree in clip, connectivity and seed. */
    public List<Trained> train(MappingRecipe recipe, Runnable onMapping) {
        Binning binning = training.binning;
        List<SettingSearch.Found> found = new ArrayList<>();
        Map<Knob, List<Double>> ofBands = recipe.candidates();
        int ridgeStep = BlockValidation.USUAL_RIDGE_STEP;
        if (bands != Bands.ALONE) {
            int[] all = IntStream.range(0, binning.featureCount()).toArray();
            SettingSearch.Found together =
                    new SettingSearch(training, recipe, ofBands, Mapping.ALL_BANDS, all, shelf).run(ridgeStep);
            found.add(together);
            onMapping.run();
            ridgeStep = together.validation().ridgeStep();
            ofBands = Arrays.stream(Knob.values())
                    .collect(Collectors.toMap(
                            knob -> knob, knob -> List.of(together.choice().get(knob))));
        }
        int channels = binning.channels().size();
        for (int first = 0; bands != Bands.TOGETHER && first < binning.featureCount(); first += channels) {
            int[] ofBand = IntStream.range(first, first + channels).toArray();
            found.add(
                    new SettingSearch(training, recipe, ofBands, binning.kindOf(first), ofBand, shelf).run(ridgeStep));
            onMapping.run();
        }
        if (bands == Bands.ALONE) {
            found.sort(Comparator.comparingDouble(one -> -one.validation().score()));
        }
        shelf.forgetScores();
        return found.stream()
                .map(one -> new Trained(
                        one.mapping(), training.byBin(one.validation().leftOut())))
                .toList();
    }

    /** Describes a target by its training values, and by what the mapping to use made of them. */
    public TrajectoryModel.Target describe(int target, String name, String unit, Trained main) {
        double[] actual = column(training.targets, target);
        double gain = Math.sqrt(Descriptive.variance(actual) / Descriptive.variance(column(main.leftOut(), target)));
        double low = Descriptive.quantile(actual, RANGE_SHARE);
        double high = Descriptive.quantile(actual, 1 - RANGE_SHARE);
        return new TrajectoryModel.Target(
                name,
                unit,
                Descriptive.mean(actual),
                high > low ? low : Descriptive.quantile(actual, 0),
                high > low ? high : Descriptive.quantile(actual, 1),
                gain > 1 ? Math.min(gain, MOST_GAIN) : 1);
    }

    private static double[] column(double[][] rows, int column) {
        return Arrays.stream(rows)
                .mapToDouble(row -> row[column])
                .filter(Double::isFinite)
                .toArray();
    }
}
