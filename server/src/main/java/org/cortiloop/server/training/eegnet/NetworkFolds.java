package org.cortiloop.server.training.eegnet;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.decoders.classify.WindowScorer;
import org.cortiloop.decoders.eegnet.Excerpt;
import org.cortiloop.decoders.eegnet.Network;
import org.cortiloop.decoders.eegnet.NetworkRecipe;
import org.cortiloop.decoders.eegnet.NetworkShape;
import org.cortiloop.decoders.eegnet.TrainedNetwork;
import org.cortiloop.decoders.features.FilteredWindows;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.training.Workers;
import org.cortiloop.server.training.classifier.Dataset;
import org.cortiloop.server.training.classifier.FilteredStretch;
import org.cortiloop.server.training.classifier.Scored;

/**
 * The networks of a cross-validation over whole trials, and the one that is trained on all of them.
 *
 * <p>The trials fall into blocks, and fold f never sees block {@code f % blocks}. More folds than blocks repeat them with
 * other seeds. Each network has its own seed and thread, so no bit depends on the number of threads.
 */
final class NetworkFolds {
    private static final int MOST_BLOCKS = 10;
    private static final int LEAST_TRIALS = 2;

    private final Dataset data;
    private final List<FilteredStretch> stretches;
    private final List<Excerpt> excerpts;
    private final int count;
    private final int blocks;
    private final int[] blockOfTrial;

    /** Throws {@link InputException} if a class has too few trials with a valid window. */
    NetworkFolds(Dataset data, List<FilteredStretch> stretches, int count) {
        this.data = data;
        this.stretches = stretches;
        this.count = count;
        excerpts = stretches.stream().map(this::excerptOf).toList();
        int[] usable =
                stretches.stream().mapToInt(FilteredStretch::trial).distinct().toArray();
        Dataset kept = data.withPlaces(usable);
        int rarer = kept.count(0) < kept.count(1) ? 0 : 1;
        if (kept.count(rarer) < LEAST_TRIALS) {
            throw new InputException("Of the " + data.count(rarer) + " trials of the class '"
                    + data.labelling().name(rarer) + "', "
                    + kept.count(rarer)
                    + " hold a whole window without a gap or a flat or saturated channel, and training needs "
                    + LEAST_TRIALS
                    + "; add recordings, shorten --window-ms, leave bad channels out of --channels, or try --mend."
                    + data.defectsOr(""));
        }
        blocks = (int) Math.min(Math.min(count, MOST_BLOCKS), kept.count(rarer));
        blockOfTrial = data.foldsAmong(usable, blocks);
    }

    /** One for each fold, and last the one for all trials. */
    List<TrainedNetwork> train(NetworkShape shape, NetworkRecipe recipe, long seed, int threads, Job.Meter meter)
            throws IOException {
        long[] seeds = new SplittableRandom(seed).longs(count + 1L).toArray();
        try (Job.Task task = meter.begin("Training", (count + 1L) * recipe.epochs())) {
            // The first seed is the model's, which thus does not depend on the number of folds.
            return Workers.map(
                    threads,
                    count + 1,
                    fold -> TrainedNetwork.run(
                            shape, seenBy(fold), recipe, seeds[(fold + 1) % seeds.length], Instructions.best(), () -> {
                                if (Thread.currentThread().isInterrupted()) {
                                    throw new CancellationException();
                                }
                                task.advance(1);
                            }));
        }
    }

    /** What the live loop would put out in each trial with a network that never saw it. Where several did not, they take turns. */
    Scored heldOut(List<TrainedNetwork> trainings, Inputs inputs, List<Biquad> filter, Job.Meter meter)
            throws IOException {
        List<Network> networks = trainings.stream()
                .map(one -> new Network(one.weights(), Instructions.best()))
                .toList();

        int[] nextFold = blockOfTrial.clone();
        AtomicReference<FilteredWindows> latest = new AtomicReference<>();
        return Scored.of(
                data,
                meter,
                (layout, signal) -> new WindowScorer(inputs, List.of(filter), layout, signal, (windows, teaches) -> {
                    latest.set(windows);
                    return 0;
                }),
                (trial, settled, score) -> {
                    int fold = nextFold[trial];
                    if (settled) {
                        nextFold[trial] = fold + blocks < count ? fold + blocks : blockOfTrial[trial];
                    }
                    return networks.get(fold).logOdds(Objects.requireNonNull(latest.get()));
                });
    }

    private List<Excerpt> seenBy(int fold) {
        return IntStream.range(0, excerpts.size())
                .filter(i -> fold == count || blockOfTrial[stretches.get(i).trial()] != fold % blocks)
                .mapToObj(excerpts::get)
                .toList();
    }

    private Excerpt excerptOf(FilteredStretch stretch) {
        return Excerpt.whole(
                stretch.values(),
                stretch.values().length / stretch.rowCount(),
                data.trials().get(stretch.trial()).label());
    }
}
