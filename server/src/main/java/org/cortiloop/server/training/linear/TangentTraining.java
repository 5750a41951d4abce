package org.cortiloop.server.training.linear;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.decoders.linear.Examples;
import org.cortiloop.decoders.linear.ShrinkageLda;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.decoders.tangent.TangentModel;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.statistics.Indices;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.training.classifier.ClassifierResults;
import org.cortiloop.server.training.classifier.Dataset;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code train tangent}, and the way from recordings to a model. */
@Command
final class TangentTraining implements ModelKind.Trainer {
    private static final double SCALP_WINDOW_MS = 1000;
    private static final int MOST_FEATURES = 3000;

    @Mixin
    private LinearFlags flags;

    @Option(
            names = "--max-channels",
            paramLabel = "N",
            description = "Of more inputs, keep those whose power differs most between the classes. Default: 24.")
    private int maxChannels = 24;

    @Option(
            names = "--recentre-s",
            paramLabel = "S",
            description = "Follow the signal's mean covariance over this long; 0 keeps the training's. Default: 60.")
    private double recentreS = 60;

    @Override
    public ModelKind.Outcome train(Job job, long seed, Path file) throws IOException {
        LinearSetup setup = flags.setup(job, SCALP_WINDOW_MS, 8, 13, 20, 30);
        Dataset data = setup.data();
        Inputs inputs = setup.inputs();
        List<Band> bands = setup.bands();
        check(inputs, bands);
        TangentPasses passes = new TangentPasses(setup, job.meter());
        Windows powerWindows = passes.powers();
        Examples powers = powerWindows.examples(0);
        LinearValidation validation = new LinearValidation(data, powerWindows, flags);
        // Each fit chooses its own channels, or the held-out trials would have a say.
        List<List<Integer>> ofFit = IntStream.range(0, validation.fitCount())
                .mapToObj(fit -> strongest(validation.trainingOf(fit, powers).signedR2(), bands.size()))
                .toList();
        List<List<Integer>> choices = ofFit.stream().distinct().toList();
        List<int[]> places = choices.stream()
                .map(choice -> choice.stream().mapToInt(Integer::intValue).toArray())
                .toList();
        List<double[][][]> centres = passes.centres(places);
        LinearValidation.Features features = passes.features(places, centres, recentreS);
        LinearValidation.Result result = validation.run(
                passes.windowsOf(features), features, fit -> choices.indexOf(ofFit.get(fit)), ShrinkageLda::fit, job);
        int last = choices.indexOf(ofFit.get(ofFit.size() - 1));
        List<String> used =
                choices.get(last).stream().map(inputs.channels()::get).toList();
        TangentModel model = new TangentModel(
                data.labelling(),
                inputs.withChannels(used),
                bands,
                setup.notchHz(),
                TangentPasses.SHRINKAGE,
                centres.get(last),
                recentreS,
                result.rule());
        ModelFile.write(file, TangentKind.NAME, TangentModel.VERSION, model);
        return setup.describe(ClassifierResults.ofTraining(TangentKind.NAME, model, data, result.heldOut()))
                .sentence("It reads " + used.size()
                        + (used.size() < inputs.channels().size()
                                ? " of the " + inputs.channels().size()
                                : "")
                        + " channels at "
                        + Words.list(bands.stream().map(Band::label).toList()) + ".")
                .section(page -> BandMaps.add(page, data, inputs.channels(), bands, powers.signedR2(), used))
                .publish(job);
    }

    private void check(Inputs inputs, List<Band> bands) {
        int size = Math.min(maxChannels, inputs.channels().size());
        if (size < 1 || (long) bands.size() * size * (size + 1) / 2 > MOST_FEATURES) {
            throw new InputException("--max-channels must be at least 1, and with the bands give at most "
                    + MOST_FEATURES + " features, as 44 channels in 3 bands do.");
        }
        if (!(recentreS == 0 || (recentreS >= 10 && recentreS <= 86_400))) {
            throw new InputException("--recentre-s must be 0, or at least 10 so that it spans both classes.");
        }
    }

    /** The channels with the highest r² in any band, in their own order. */
    private List<Integer> strongest(double[] r2, int bandCount) {
        return Indices.descending(r2.length, feature -> Math.abs(r2[feature]))
                .map(feature -> feature / bandCount)
                .distinct()
                .limit(maxChannels)
                .sorted()
                .boxed()
                .toList();
    }
}
