package org.cortiloop.server.training.intensity;

import static org.cortiloop.dsp.input.InputChecks.require;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.cortiloop.decoders.evoked.IntensityModel;
import org.cortiloop.decoders.evoked.IntensityTrainer;
import org.cortiloop.decoders.evoked.Preprocessing;
import org.cortiloop.decoders.evoked.TrainingSweeps;
import org.cortiloop.decoders.svr.Tuning;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.engine.model.Range;
import org.cortiloop.server.training.ChannelPatterns;
import org.cortiloop.server.training.Heap;
import org.cortiloop.server.training.Workers;
import org.cortiloop.server.training.intensity.PulseSweeps.Sweep;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The flags of {@code train intensity}, and the way from recordings to a model. */
@Command
final class IntensityTraining implements ModelKind.Trainer {
    private static final double LONGEST_WINDOW_MS = 10_000;

    @Option(
            names = "--window-ms",
            paramLabel = "FROM:TO",
            description = "The response, after the pulse. Default: 5:155, or what short sweeps hold.")
    private @Nullable String windowMs;

    @Option(names = "--bins", paramLabel = "N", description = "Means over equal parts of the window. Default: 30.")
    private @Nullable Integer bins;

    @Option(
            names = "--band-hz",
            paramLabel = "FROM:TO",
            description = "The band-pass; an end left empty is open. Default: 5:500, or none on short sweeps.")
    private @Nullable String bandHz;

    @Option(names = "--notch-hz", paramLabel = "HZ", description = "0 for none. Default: 50, or none on short sweeps.")
    private @Nullable Double notchHz;

    @Option(
            names = "--channels",
            split = ",",
            paramLabel = "NAME",
            description = "Names, or patterns with * and ?. Default: every sound brain channel.")
    private List<String> channels = new ArrayList<>();

    @Option(
            names = "--max-artefact-ms",
            paramLabel = "MS",
            description = "Drop channels whose artefact lasts longer; 0 keeps them. Default: 20.")
    private double maxArtefactMs = 20;

    @Option(
            names = "--reject-above",
            paramLabel = "TIMES",
            description = "Reject sweeps with this many times the strongest response's variance. Default: 6.")
    private double rejectAbove = 6;

    @Option(
            names = "--tuning",
            paramLabel = "HOW",
            description =
                    "What chooses C, epsilon and sigma: leave-intensity-out (default) or span-bound (the paper's).")
    private String tuning = Tuning.LEAVE_INTENSITY_OUT.spelling();

    @Option(
            names = "--tuning-sweeps",
            paramLabel = "N",
            description = "Choose them on at most this many sweeps. Default: 120.")
    private int tuningSweeps = 120;

    @Option(names = "--unit", paramLabel = "mA|uA", description = "The unit of markers that are bare numbers.")
    private String unit = "";

    @Option(
            names = "--pass-rmse",
            paramLabel = "N",
            description = "A channel passes below this. Default: the step between the recording's intensities.")
    private @Nullable Double passRmse;

    @Option(
            names = "--region",
            paramLabel = "NAME=A,B",
            description = "Channels that the report sums up together. Repeat it. Default: the grid's rows.")
    private Map<String, String> regions = new LinkedHashMap<>();

    @Option(names = "--grid-columns", paramLabel = "N", description = "Contacts to a row of the grid. Default: 8.")
    private @Nullable Integer gridColumns;

    @Override
    public ModelKind.Outcome train(Job job, long seed, Path file) throws IOException {
        requireSensibleFlags();
        IntensityTrainer.Options options = new IntensityTrainer.Options(tuning(), tuningSweeps, rejectAbove, seed);
        ChannelLayout layout = job.inputs().get(0).layout();
        Map<String, Integer> places = places(layout);
        Map<String, List<String>> namedRegions = regions(layout);
        Map<Job.Input, int[]> bound = new HashMap<>();
        job.inputs().forEach(input -> bound.put(input, bind(places.keySet(), layout.rateHz(), input)));
        PulseSweeps found = new PulseSweeps(job, unit());
        Preprocessing steps = found.suitingPreprocessing(wishes());
        List<Sweep> sweeps = found.fitting(steps);
        double[] intensities = sweeps.stream().mapToDouble(Sweep::intensity).toArray();
        TrainingSweeps.requireFewEnough(sweeps.size());
        int threads = Heap.threads(
                Runtime.getRuntime().availableProcessors(),
                count -> IntensityTrainer.bytesNeeded(sweeps.size(), places.size(), steps.bins(), count),
                "Training on " + sweeps.size() + " sweeps of " + places.size() + " channels",
                "choose fewer with --span or --channels");
        TrainingSweeps binned = new TrainingSweeps(steps, places, intensities, maxArtefactMs);
        IntensityTrainer trainer = new IntensityTrainer(binned, options);
        try (Job.Task task = job.meter().begin("Reading", sweeps.size())) {
            for (int i = 0; i < sweeps.size(); i++) {
                Sweep sweep = sweeps.get(i);
                binned.put(
                        i, sweep.read(steps), sweep.layout().count(), Objects.requireNonNull(bound.get(sweep.input())));
                task.advance(1);
            }
        }
        IntensityModel.Presentation presentation = new IntensityModel.Presentation(
                job.simulated(),
                Objects.requireNonNullElse(passRmse, found.step()),
                Objects.requireNonNullElse(gridColumns, 0),
                namedRegions);
        IntensityTrainer.Trained trained;
        try (Job.Task task = job.meter().begin("Training", places.size())) {
            trained = Workers.confined(threads, () -> trainer.train(found.unit(), presentation, () -> task.advance(1)));
        }
        trained.model().write(file);
        return new IntensityResults(trained.model(), intensities, trained.leftOut(), true).publish(job);
    }

    private void requireSensibleFlags() {
        require(maxArtefactMs >= 0 && maxArtefactMs <= 1000, "--max-artefact-ms must lie between 0 and 1000.");
        require(rejectAbove > 1 && Double.isFinite(rejectAbove), "--reject-above must be a number above 1.");
        require(tuningSweeps >= 6, "--tuning-sweeps must be at least 6.");
        require(passRmse == null || (passRmse > 0 && Double.isFinite(passRmse)), "--pass-rmse must be above 0.");
        require(gridColumns == null || gridColumns > 0, "--grid-columns must be at least 1.");
    }

    private Tuning tuning() {
        return Arrays.stream(Tuning.values())
                .filter(one -> one.spelling().equalsIgnoreCase(tuning))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "--tuning must be leave-intensity-out or span-bound, not '" + tuning + "'."));
    }

    private String unit() {
        require(unit.matches("(?i)([mu\u00B5\u03BC]A)?"), "--unit must be mA or uA, not '" + unit + "'.");
        if (unit.isEmpty()) {
            return "";
        }
        return unit.equalsIgnoreCase(PulseMarkers.MILLIAMPS) ? PulseMarkers.MILLIAMPS : PulseMarkers.MICROAMPS;
    }

    private Preprocessing.Wishes wishes() {
        Range window = windowMs == null ? null : Range.parse("--window-ms", windowMs);
        require(window == null || window.to() <= LONGEST_WINDOW_MS, "--window-ms needs an end of at most 10000 ms.");
        Range band = bandHz == null ? null : Range.parse("--band-hz", bandHz);
        return new Preprocessing.Wishes(
                window == null ? null : new double[] {window.from(), window.to()},
                bins,
                band == null ? null : new double[] {band.from(), Double.isFinite(band.to()) ? band.to() : 0},
                notchHz);
    }

    private Map<String, Integer> places(ChannelLayout layout) {
        Set<Integer> named = channels.stream()
                .flatMap(typed ->
                        ChannelPatterns.indices("--channels", typed, layout, ChannelPatterns.inputsFor(typed, layout))
                                .stream())
                .collect(Collectors.toSet());
        Map<String, Integer> places = new LinkedHashMap<>();
        int place = 0;
        for (int index = 0; index < layout.count(); index++) {
            Channel channel = layout.channels().get(index);
            if (named.isEmpty() ? channel.isGoodBrain() : named.contains(index)) {
                places.put(ChannelLayout.plain(channel.name()), place);
            }
            place += channel.isVoltage() ? 1 : 0;
        }
        require(!places.isEmpty(), "The recording has no channel of brain signal; name some with --channels.");
        return places;
    }

    private Map<String, List<String>> regions(ChannelLayout layout) {
        Map<String, List<String>> named = new LinkedHashMap<>();
        regions.forEach((name, members) -> named.put(
                name,
                Arrays.stream(members.split(","))
                        .map(typed -> layout.plainName(layout.indexOf(typed)))
                        .toList()));
        return named;
    }

    private static int[] bind(Set<String> names, double rateHz, Job.Input input) {
        ChannelLayout layout = input.layout();
        require(
                layout.hasRate(rateHz),
                input.path() + " has another sampling rate than the first recording; train on them one by one.");
        return input.naming(() -> layout.indicesOf(names));
    }
}
