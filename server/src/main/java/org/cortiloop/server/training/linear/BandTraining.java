package org.cortiloop.server.training.linear;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.cortiloop.decoders.classify.BandPowerScorer;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.decoders.linear.BandModel;
import org.cortiloop.decoders.linear.Examples;
import org.cortiloop.decoders.linear.FeatureSearch;
import org.cortiloop.decoders.linear.LinearRule;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.plot.Numerals;
import org.cortiloop.server.plot.Table;
import org.cortiloop.server.training.classifier.ClassifierResults;
import org.cortiloop.server.training.classifier.Dataset;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code train lda} and {@code train svm}, and the way from recordings to a model. */
@Command
final class BandTraining implements ModelKind.Trainer {
    private static final double SCALP_WINDOW_MS = 500;
    private static final int MOST_WINDOWS = 2000;
    private static final int MOST_FEATURES = 1000;
    private static final int FEATURES_NAMED = 5;

    private record Kept(String channel, Band band, double weight, double r2) {}

    private final String kind;
    private final LongFunction<List<Function<Examples, LinearRule>>> learners;

    @Mixin
    private LinearFlags flags;

    @Option(names = "--order", paramLabel = "N", description = "Of the Burg fit. Default: 16.")
    private int order = 16;

    @Option(
            names = "--features",
            paramLabel = "N",
            description = "Keep this many, by their r2. Default: as many as do best in a validation.")
    private int featureCount;

    /** Of the band powers of the latest step. */
    private double[] latest = new double[0];

    /** Takes the candidate learners for a seed. */
    BandTraining(String kind, LongFunction<List<Function<Examples, LinearRule>>> learners) {
        this.kind = kind;
        this.learners = learners;
    }

    @Override
    public ModelKind.Outcome train(Job job, long seed, Path file) throws IOException {
        LinearSetup setup = flags.setup(job, SCALP_WINDOW_MS, 8, 12, 16, 20, 24, 30);
        Dataset data = setup.data();
        Inputs inputs = setup.inputs();
        List<Band> bands = setup.bands();
        if (order < 1 || order > 256 || order >= inputs.windowRows()) {
            throw new InputException("--order must lie between 1 and 256, and below the " + inputs.windowRows()
                    + " samples of a window; change it or --window-ms.");
        }
        if (featureCount < 0 || featureCount > MOST_FEATURES) {
            throw new InputException("--features must lie between 1 and " + MOST_FEATURES + ".");
        }
        LinearValidation.Features features = new LinearValidation.Features(
                (layout, signal) ->
                        BandPowerScorer.of(inputs, bands, setup.notchHz(), order, layout, signal, powers -> {
                            latest = powers;
                            return 0;
                        }),
                () -> List.of(latest));
        Windows windows = new Windows(data, inputs.stepMs(), MOST_WINDOWS, features.latest());
        data.play(job.meter(), "Band powers", features.binding(), windows);
        LinearValidation.Result result = new LinearValidation(data, windows, flags)
                .run(
                        windows,
                        features,
                        fit -> 0,
                        examples -> FeatureSearch.fit(examples, learners.apply(seed), featureCount),
                        job);
        BandModel model =
                new BandModel(data.labelling(), inputs, bands, setup.notchHz(), order, result.rule()).pruned();
        ModelFile.write(file, kind, BandModel.VERSION, model);

        double[] r2 = windows.examples(0).signedR2();
        List<Kept> kept = IntStream.range(0, r2.length)
                .mapToObj(i -> new Kept(
                        inputs.channels().get(i / bands.size()),
                        bands.get(i % bands.size()),
                        result.rule().weights()[i],
                        r2[i]))
                .filter(one -> one.weight() != 0)
                .sorted(Comparator.comparingDouble(one -> -Math.abs(one.r2())))
                .toList();
        return setup.describe(ClassifierResults.ofTraining(kind, model, data, result.heldOut()))
                .number("features", kept)
                .sentence("It keeps " + kept.size() + " of " + r2.length + " features, above all "
                        + Words.list(kept.stream()
                                .limit(FEATURES_NAMED)
                                .map(one -> one.channel() + " at " + one.band().label())
                                .toList())
                        + ".")
                .section(page -> {
                    BandMaps.add(
                            page,
                            data,
                            inputs.channels(),
                            bands,
                            r2,
                            model.inputs().channels());
                    page.heading("Features kept").table(tableOf(kept));
                })
                .publish(job);
    }

    private static Table tableOf(List<Kept> kept) {
        Table table = new Table("Channel", "Band", "Signed r\u00B2", "Weight");
        for (Kept one : kept) {
            table.row(
                    one.channel(),
                    one.band().label(),
                    Numerals.decimals(one.r2(), 3),
                    Numerals.decimals(one.weight(), 3));
        }
        return table;
    }
}
