package org.cortiloop.server.training.trajectory;

import static org.cortiloop.dsp.input.InputChecks.require;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cortiloop.decoders.trajectory.Binning;
import org.cortiloop.decoders.trajectory.Family;
import org.cortiloop.decoders.trajectory.MappingRecipe;
import org.cortiloop.decoders.trajectory.TrajectoryModel;
import org.cortiloop.decoders.trajectory.TrajectoryTrainer;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.training.Heap;
import org.cortiloop.server.training.Workers;

/** The way from recordings to a model, for either kind. */
final class TrajectoryTraining {
    /** A channel that costs more of the bins than this is worth less than they are. */
    private static final double MOST_SPOILT_SHARE = 0.02;

    private static final int FINGERPRINT_FRAMES = 16;

    private final Job job;
    private final ModelFlags flags;
    private final List<String> targetNames;
    private final Map<String, String> dropped = new LinkedHashMap<>();
    private final List<BinExtraction.Result> reads = new ArrayList<>();
    private final long seed;
    private Binning binning;

    TrajectoryTraining(Job job, TrajectoryInputFlags inputs, ModelFlags flags, long seed) {
        ChannelLayout layout = job.inputs().get(0).layout();
        flags.check();
        this.job = job;
        this.flags = flags;
        this.seed = seed;
        targetNames = inputs.targets(layout);
        binning = inputs.binning(job.inputs().get(0).recording());
    }

    ModelKind.Outcome run(Family family, FamilyOptions shape, Path file) throws IOException {
        MappingRecipe recipe = flags.recipe(family, shape, true, seed);
        List<MappingRecipe> others = Stream.of(Family.values())
                .filter(other -> other != family && flags.compare() == ModelFlags.Compare.ALL)
                .map(other -> flags.recipe(other, FamilyOptions.USUAL, false, seed))
                .toList();
        int threads =
                threadsFor(Stream.concat(Stream.of(recipe), others.stream()).toList());
        read();
        List<TrajectoryTrainer.Trained> trained = new ArrayList<>();
        List<TrajectoryModel.Target> targets = new ArrayList<>();
        TrajectoryTrainer trainer = trainer(recipe);
        List<String> names = targetNames.isEmpty() ? Goals.NAMES : targetNames;
        for (int target = 0; target < names.size(); target++) {
            require(
                    trainer.moves(target),
                    "The target " + names.get(target) + " never changes in the training data, so there is nothing to"
                            + " learn; check --targets and --span.");
        }

        try (Job.Task task = job.meter().begin("Training", (1L + others.size()) * trainer.mappingsPerRecipe())) {
            trained.addAll(train(trainer, recipe, threads, task));
            for (MappingRecipe usual : others) {
                try {
                    trained.addAll(train(trainer(usual), usual, threads, task));
                } catch (InputException e) {
                    job.warn("The table lacks the " + usual.family().title() + ". " + e.getMessage());
                }
            }
        }
        ChannelLayout layout = job.inputs().get(0).layout();
        for (int target = 0; target < names.size(); target++) {
            String name = names.get(target);
            String unit = targetNames.isEmpty()
                    ? ""
                    : layout.channels().get(layout.indexOf(name)).unit();
            targets.add(trainer.describe(target, name, unit, trained.get(0)));
        }
        TrajectoryModel model = new TrajectoryModel(
                binning,
                targets,
                targetNames.isEmpty(),
                trained.stream().map(TrajectoryTrainer.Trained::mapping).toList(),
                dropped,
                sources(),
                seed,
                job.simulated());
        model.write(file);
        List<double[][]> leftOut =
                trained.stream().map(TrajectoryTrainer.Trained::leftOut).toList();
        return new TrajectoryResults(model, new Traces(reads, job.spanS().from()), leftOut, true, List.of())
                .publish(job);
    }

    /** Tells a recording by its first samples. */
    static long fingerprint(Recording recording) throws IOException {
        int count = (int) Math.min(FINGERPRINT_FRAMES, recording.sampleCount());
        float[] frames = new float[count * recording.layout().count()];
        recording.read(0, count, frames);
        return (recording.sampleCount() << Integer.SIZE) + Arrays.hashCode(frames);
    }

    /** Starts over whenever a channel has to go, since the reference may change with it. */
    private void read() throws IOException {
        for (Job.Input input : job.inputs()) {
            ChannelLayout layout = input.layout();
            BinExtraction.signalOf(input).bad(layout).stream()
                    .mapToObj(layout::plainName)
                    .filter(binning.channels()::contains)
                    .forEach(name -> drop(Map.of(name, "the session lists it under signal.badChannels")));
        }
        while (reads.size() < job.inputs().size()) {
            BinExtraction.Result read =
                    BinExtraction.of(job, job.inputs().get(reads.size()), binning, targetNames, new BitSet(), false);
            Map<String, String> culprits = DefectSurvey.culprits(job, read, binning, MOST_SPOILT_SHARE);
            reads.add(read);
            // If all are to blame, it is the bins that have to go.
            if (!culprits.isEmpty() && culprits.size() < binning.channels().size()) {
                drop(culprits);
                reads.clear();
            }
        }
        for (int i = 0; i < reads.size(); i++) {
            reads.set(i, reads.get(i).watched(job, binning, new BitSet()));
        }
    }

    private void drop(Map<String, String> reasons) {
        dropped.putAll(reasons);
        binning = binning.withChannels(binning.channels().stream()
                .filter(name -> !reasons.containsKey(name))
                .toList());
    }

    /** Throws {@link InputException} if the heap is too small for any recipe. */
    private int threadsFor(List<MappingRecipe> recipes) {
        long bins = BinExtraction.mostBins(job, binning, false);
        long ofBins = bins
                * BinExtraction.bytesOfBin(
                        binning,
                        targetNames,
                        recipes.size() * (1 + binning.bandsHz().size()));
        return Heap.threads(
                flags.threads(),
                threads -> ofBins
                        + recipes.stream()
                                .mapToLong(recipe ->
                                        TrajectoryTrainer.bytesNeeded(binning, bins, flags.bands(), recipe, threads))
                                .max()
                                .orElseThrow(),
                "Training on " + bins + " bins of " + binning.featureCount() + " features",
                "choose a part with --span or --inputs");
    }

    private static List<TrajectoryTrainer.Trained> train(
            TrajectoryTrainer trainer, MappingRecipe recipe, int threads, Job.Task task) {
        return Workers.confined(threads, () -> trainer.train(recipe, () -> task.advance(1)));
    }

    private TrajectoryTrainer trainer(MappingRecipe recipe) {
        return new TrajectoryTrainer(
                binning,
                reads.stream().map(BinExtraction.Result::binned).toList(),
                flags.transientBins(recipe, binning),
                flags.bands());
    }

    private List<TrajectoryModel.Source> sources() throws IOException {
        List<TrajectoryModel.Source> sources = new ArrayList<>();
        for (Job.Input input : job.inputs()) {
            Recording recording = input.recording();
            sources.add(new TrajectoryModel.Source(
                    input.fileName(),
                    fingerprint(recording),
                    job.spanS().from(),
                    Math.min(
                            job.spanS().to(),
                            (double) recording.sampleCount()
                                    / recording.layout().rateHz())));
        }
        return sources;
    }
}
