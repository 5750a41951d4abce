package org.cortiloop.server.training.eegnet;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.decoders.eegnet.EegnetModel;
import org.cortiloop.decoders.eegnet.Filters;
import org.cortiloop.decoders.eegnet.NetworkRecipe;
import org.cortiloop.decoders.eegnet.NetworkShape;
import org.cortiloop.decoders.eegnet.TrainedNetwork;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.training.FlagChecks;
import org.cortiloop.server.training.Heap;
import org.cortiloop.server.training.Workers;
import org.cortiloop.server.training.classifier.ClassifierInputFlags;
import org.cortiloop.server.training.classifier.ClassifierResults;
import org.cortiloop.server.training.classifier.Dataset;
import org.cortiloop.server.training.classifier.FilteredStretch;
import org.cortiloop.server.training.classifier.Scored;
import org.cortiloop.server.training.classifier.TrialFlags;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code train eegnet}, and what it does. */
@Command
final class EegnetTraining implements ModelKind.Trainer {
    private static final double WINDOW_MS = 1000;

    /** The network's sizes suit rates of a few hundred hertz, so faster signals are decimated. */
    private static final double LEAST_RATE_HZ = 240;

    /** Of the rate: 70 Hz at 160 Hz. */
    private static final double HIGHEST_SHARE = 0.4375;

    private static final Band FULL_HZ = new Band(5, 90);
    private static final int USUAL_KERNEL = 64;
    private static final int MOST_SAMPLES = 4096, MOST_KERNEL = 1024;

    /** What the other flags come to when they are left out. */
    enum Preset {
        QUICK(new NetworkRecipe(100, 64, 0, 0.01, 0.5), 5, List.of(50.0, 60.0)),
        PAPER(NetworkRecipe.PAPER, 60, List.of(50.0));

        @SuppressWarnings("ImmutableEnumChecker")
        private final NetworkRecipe recipe;

        private final int folds;

        @SuppressWarnings("ImmutableEnumChecker")
        private final List<Double> notchHz;

        Preset(NetworkRecipe recipe, int folds, List<Double> notchHz) {
            this.recipe = recipe;
            this.folds = folds;
            this.notchHz = notchHz;
        }
    }

    @Mixin
    private TrialFlags trialFlags = new TrialFlags();

    @Mixin
    private ClassifierInputFlags inputFlags = new ClassifierInputFlags();

    @Option(
            names = "--preset",
            paramLabel = "NAME",
            description = "quick (default), or paper: --mend --notch-hz 50 --folds 60 --epochs 600 --validation 16.")
    private Preset preset = Preset.QUICK;

    @Option(
            names = "--band-hz",
            paramLabel = "BAND",
            description = "full (5:90; default), theta (4:8), beta (13:30), or FROM:TO in Hz.")
    private String band = "full";

    @Option(
            names = "--notch-hz",
            split = ",",
            paramLabel = "HZ",
            description = "The mains; 0 for no notch. Default: 50,60.")
    private @Nullable List<Double> notchHz;

    @Option(names = "--mend", arity = "0", description = "Drop dead samples, and fill in holes of up to 0.1 s.")
    private @Nullable Boolean mend;

    @Option(
            names = "--folds",
            paramLabel = "N",
            description = "Networks that are tested on trials left out. Default: 5.")
    private @Nullable Integer folds;

    @Option(names = "--epochs", paramLabel = "N", description = "Each is 64 fresh windows a class. Default: 100.")
    private @Nullable Integer epochs;

    @Option(
            names = "--validation",
            paramLabel = "N",
            description = "Windows a class that pick the epoch to keep. Default: 0, which keeps the last.")
    private @Nullable Integer validation;

    @Option(names = "--kernel", paramLabel = "SAMPLES", description = "The temporal filters' length. Default: 64.")
    private @Nullable Integer kernel;

    @Option(names = "--dropout", paramLabel = "SHARE", description = "From 0 to 0.9. Default: 0.5.")
    private @Nullable Double dropout;

    @Mixin
    private Workers workers = new Workers();

    @Override
    public ModelKind.Outcome train(Job job, long seed, Path file) throws IOException {
        NetworkRecipe recipe = recipe();
        int foldCount = FlagChecks.count("--folds", folds, preset.folds, 2, 1000);
        int wantedThreads = workers.threads();
        Band bandHz = bandHz();
        Dataset data = trialFlags.dataset(job);
        Inputs inputs =
                inputFlags.inputs(data, WINDOW_MS, Math.max(LEAST_RATE_HZ, 2.5 * bandHz.highHz()), job.warnings());
        NetworkShape shape = shape(inputs);
        Filters filters = filters(bandHz, inputs);
        List<Biquad> sections = filters.sections(inputs);
        long signalBytes = FilteredStretch.bytesNeeded(data, inputs);
        int threadCount = Heap.threads(
                Math.min(wantedThreads, foldCount + 1),
                threads -> signalBytes + threads * shape.trainingBytes(),
                "Training on " + data.trials().size() + " trials of " + shape.channels() + " channels",
                "choose a part with --span or --channels");
        boolean mends = Objects.requireNonNullElse(mend, preset == Preset.PAPER);
        data = (mends ? Mending.of(data, inputs, job.warnings()) : data).watched(job, inputs);
        NetworkFolds split = new NetworkFolds(data, FilteredStretch.of(data, inputs, sections, job.meter()), foldCount);
        List<TrainedNetwork> trainings = split.train(shape, recipe, seed, threadCount, job.meter());
        List<TrainedNetwork> ofFolds = trainings.subList(0, foldCount);
        EegnetModel model = new EegnetModel(
                data.labelling(),
                inputs,
                filters,
                mends,
                trainings.get(foldCount).weights());
        Scored heldOut = split.heldOut(ofFolds, inputs, sections, job.meter());
        ClassifierResults results = ClassifierResults.ofTraining(EegnetModel.KIND, model, data, heldOut);
        model.write(file);
        return describe(results, model, recipe, ofFolds).publish(job);
    }

    private static ClassifierResults describe(
            ClassifierResults results, EegnetModel model, NetworkRecipe recipe, List<TrainedNetwork> ofFolds) {
        Filters filters = model.filters();
        results.number("bandHz", List.of(filters.lowHz(), filters.highHz()))
                .number("parameters", model.weights().parameters())
                .number("epochs", recipe.epochs())
                .number("folds", ofFolds.size())
                .sentence("The network has " + model.weights().parameters() + " parameters, and reads "
                        + Words.number(filters.lowHz()) + " to " + Words.number(filters.highHz())
                        + " Hz. It was trained on all trials for " + recipe.epochs() + " epochs; the figures are from "
                        + ofFolds.size() + " others, each with some trials left out.");
        if (recipe.validation() > 0) {
            double accuracy = mean(ofFolds, TrainedNetwork::validationAccuracy);
            results.number("validationAccuracy", accuracy)
                    .number("validationLoss", mean(ofFolds, TrainedNetwork::validationLoss))
                    .number(
                            "keptEpochs",
                            ofFolds.stream().map(TrainedNetwork::epoch).toList())
                    .sentence(String.format(
                            Locale.ROOT,
                            "Their validation windows, which the paper reports, were %.1f%% right. That is optimistic: those windows picked the epoch, and share their trials with the training.",
                            100 * accuracy));
        }
        return results;
    }

    private static double mean(List<TrainedNetwork> trainings, ToDoubleFunction<TrainedNetwork> figure) {
        return Descriptive.mean(trainings.stream().mapToDouble(figure).toArray());
    }

    private NetworkRecipe recipe() {
        NetworkRecipe usual = preset.recipe;
        double share = Objects.requireNonNullElse(dropout, usual.dropout());
        if (!(share >= 0 && share <= 0.9)) {
            throw new InputException("--dropout must lie between 0 and 0.9, not at " + share + ".");
        }
        return new NetworkRecipe(
                FlagChecks.count("--epochs", epochs, usual.epochs(), 1, 100_000),
                usual.segments(),
                FlagChecks.count("--validation", validation, usual.validation(), 0, 10_000),
                usual.noiseSigmas(),
                share);
    }

    private Band bandHz() {
        return switch (band.strip().toLowerCase(Locale.ROOT)) {
            case "full" -> FULL_HZ;
            case "theta" -> new Band(4, 8);
            case "beta" -> new Band(13, 30);
            default ->
                FlagChecks.band(
                        band, "--band-hz must be full, theta, beta, or FROM:TO in Hz from 0.1 up, such as 8:30");
        };
    }

    private Filters filters(Band bandHz, Inputs inputs) {
        List<Double> notches = Objects.requireNonNullElse(notchHz, preset.notchHz);
        if (!notches.stream().allMatch(hz -> hz == 0 || (hz >= 1 && hz <= inputs.rateHz() / 2)) && notchHz != null) {
            throw new InputException("--notch-hz must be 0, or lie between 1 Hz and half the rate, "
                    + Words.number(inputs.rateHz() / 2) + " Hz.");
        }
        double highHz = band.strip().equalsIgnoreCase("full")
                ? Math.min(bandHz.highHz(), HIGHEST_SHARE * inputs.rowRateHz())
                : bandHz.highHz();
        inputs.requireBelowNyquist(highHz > bandHz.lowHz() ? highHz : bandHz.highHz());
        return new Filters(
                bandHz.lowHz(), highHz, notches.stream().filter(hz -> hz > 0).toList());
    }

    private NetworkShape shape(Inputs inputs) {
        int samples = inputs.windowRows();
        if (samples < NetworkShape.FEWEST_SAMPLES || samples > MOST_SAMPLES) {
            throw new InputException("A window holds " + samples + " samples at " + Words.number(inputs.rowRateHz())
                    + " Hz, and EEGNet needs " + NetworkShape.FEWEST_SAMPLES + " to " + MOST_SAMPLES
                    + "; change --window-ms.");
        }
        return new NetworkShape(
                inputs.channels().size(),
                samples,
                FlagChecks.count(
                        "--kernel", kernel, Math.min(USUAL_KERNEL, samples), 1, Math.min(MOST_KERNEL, samples)));
    }
}
