package org.cortiloop.server.training.trajectory;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.decoders.trajectory.TrajectoryModel;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.paradigm.trajectory.TrajectoryKind;
import org.cortiloop.server.training.DescribedKind;
import org.cortiloop.server.training.Heap;

/** What the kinds that decode movement share: the way their models are scored. */
abstract class MovementKind extends DescribedKind implements TrajectoryKind {
    MovementKind(String name, String title, String description, Supplier<Trainer> trainers, String... quickFlags) {
        super(name, title, description, trainers, quickFlags);
    }

    /** Runs a model over recordings as the loop would: each from its start, and scored within the span. */
    @Override
    public Outcome evaluate(ModelFile file, Job job) throws IOException {
        TrajectoryModel model = TrajectoryModel.read(file);
        List<String> targets = model.fromTask()
                ? List.of()
                : model.targets().stream().map(TrajectoryModel.Target::name).toList();
        long bins = BinExtraction.mostBins(job, model.binning(), true);
        Heap.require(
                bins
                        * BinExtraction.bytesOfBin(
                                model.binning(), targets, model.mappings().size()),
                "Scoring " + bins + " bins of " + model.binning().featureCount() + " features",
                "score fewer recordings, or end --span earlier");
        List<BinExtraction.Result> reads = new ArrayList<>();
        List<String> cautions = new ArrayList<>();
        for (Job.Input input : job.inputs()) {
            ChannelLayout layout = input.layout();
            BitSet bad = BinExtraction.signalOf(input).bad(layout);
            reads.add(BinExtraction.of(job, input, model.binning(), targets, bad, true));
            int last = reads.size() - 1;
            Map<String, String> dead =
                    DefectSurvey.culprits(job, reads.get(last), model.binning(), DefectSurvey.DEAD_SHARE);
            dead.forEach((name, why) -> {
                bad.set(layout.indexOf(name));
                cautions.add("In " + input.fileName() + ", " + name + " was left out because " + why + ".");
            });
            if (!dead.isEmpty()) {
                // The heap need not hold both readings.
                reads.remove(last);
                reads.add(BinExtraction.of(job, input, model.binning(), targets, bad, true));
            }
            reads.set(last, reads.get(last).watched(job, model.binning(), bad));
            cautions.addAll(wildInputs(model, reads.get(last)));
            cautions.addAll(overlaps(model, input, job));
        }
        List<double[][]> decoded = model.mappings().parallelStream()
                .map(mapping -> reads.stream()
                        .flatMap(read -> Arrays.stream(read.binned().decode(mapping)))
                        .toArray(double[][]::new))
                .toList();
        return new TrajectoryResults(model, new Traces(reads, job.spanS().from()), decoded, false, cautions)
                .publish(job);
    }

    private static List<String> wildInputs(TrajectoryModel model, BinExtraction.Result read) {
        List<String> names = read.binned()
                .wildFeatures(model.main())
                .mapToObj(model.binning()::channelOf)
                .distinct()
                .toList();
        return names.isEmpty()
                ? List.of()
                : List.of("In " + read.input().fileName()
                        + ", these inputs lie far outside their range in training most of the time: "
                        + Words.list(names) + ". Check their contacts and units, or train without them.");
    }

    private static List<String> overlaps(TrajectoryModel model, Job.Input input, Job job) throws IOException {
        long fingerprint = TrajectoryTraining.fingerprint(input.recording());
        return model.trainedOn().stream()
                .filter(source -> source.fingerprint() == fingerprint
                        && source.fromS() < job.spanS().to()
                        && job.spanS().from() < source.toS())
                .map(source -> String.format(
                        Locale.ROOT,
                        "The model was trained on seconds %.0f to %.0f of %s, where it looks better than it is;"
                                + " --span chooses others.",
                        source.fromS(),
                        source.toS(),
                        input.fileName()))
                .toList();
    }
}
