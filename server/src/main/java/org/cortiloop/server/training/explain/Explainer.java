package org.cortiloop.server.training.explain;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.training.Workers;
import org.cortiloop.server.training.classifier.Chance;
import org.cortiloop.server.training.classifier.Dataset;
import org.cortiloop.server.training.classifier.Metrics;
import org.cortiloop.server.training.classifier.TrialClassifierKind;
import org.cortiloop.server.training.classifier.TrialFlags;
import org.cortiloop.server.training.classifier.TrialScores;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code explain}, and what it does. */
@Command
public final class Explainer {
    private static final double USUAL_TOP_HZ = 150;
    private static final int MOST_BANDS = 500;

    @Mixin
    private TrialFlags trials = new TrialFlags();

    @Option(names = "--width-hz", paramLabel = "HZ", description = "Of the sliding band. Default: 4.")
    private double widthHz = 4;

    @Option(names = "--step-hz", paramLabel = "HZ", description = "From one band to the next. Default: 2.")
    private double stepHz = 2;

    @Option(
            names = "--to-hz",
            paramLabel = "HZ",
            description = "Where the sweeps end. Default: 150, or half the model's rate.")
    private @Nullable Double toHz;

    @Mixin
    private Workers workers = new Workers();

    /** The scores of all trials under one filter, and those of each setting. */
    private record Scored(Metrics all, Map<String, Metrics> groups) {
        static Scored of(List<TrialScores> scores) {
            return new Scored(Metrics.of(scores), Metrics.ofGroups(scores));
        }
    }

    /** Writes the report, if the job asks for one. Throws {@link InputException} unless the file holds a classifier that fits. */
    public ModelKind.Outcome explain(ModelFile file, Job job) throws IOException {
        TrialClassifierKind kind = TrialClassifierKind.of(file);
        Classifier classifier = kind.read(file);
        List<Passband> filters = filters(classifier.inputs());
        int threadCount = workers.threads();
        Dataset data = kind.dataset(classifier, job, trials).watched(job, classifier.inputs());
        List<TrialScores> scores;
        FilteredCopies copies;
        try (Job.Task task = job.meter().begin("Reading", 2 * data.frameCount())) {
            scores = data.score(classifier, task::advance);
            if (Double.isNaN(Metrics.of(scores).auc())) {
                throw new InputException(
                        "One class has no valid step, so there is nothing to explain; see what 'cortiloop evaluate' says.");
            }
            copies = new FilteredCopies(data, classifier.inputs(), task::advance);
        }
        data.cautions(classifier.inputs()).forEach(job.warnings());
        List<Scored> filtered;
        try (Job.Task task = job.meter().begin("Sweeping", filters.size())) {
            filtered = Workers.map(Math.min(threadCount, copies.fitting()), filters.size(), index -> {
                Scored scored = Scored.of(copies.through(filters.get(index)).score(classifier, frames -> {}));
                task.advance(1);
                return scored;
            });
        }
        Scored plain = Scored.of(scores);
        Map<String, FilterSweeps> groups = new LinkedHashMap<>();
        plain.groups.forEach((group, own) -> groups.put(
                group, sweeps(own, filters, filtered, one -> Objects.requireNonNull(one.groups.get(group)))));
        return new Explanation(
                        kind.name(),
                        data,
                        Chance.of(scores),
                        sweeps(plain.all, filters, filtered, Scored::all),
                        groups,
                        classifier.inputs().simulated())
                .publish(job);
    }

    /** For each place a band-pass, the same amid the scrambled rest, and a low-pass up to its upper edge. */
    private List<Passband> filters(Inputs inputs) {
        double nyquistHz = inputs.rowRateHz() / 2;
        double topHz = Objects.requireNonNullElse(toHz, Math.min(USUAL_TOP_HZ, nyquistHz));
        if (!(widthHz >= 1 && stepHz >= 0.1 && topHz >= widthHz + stepHz && topHz <= nyquistHz)) {
            throw new InputException(
                    "--width-hz must be at least 1, --step-hz at least 0.1, and --to-hz between their sum and half the model's rate, "
                            + Words.number(nyquistHz) + " Hz.");
        }
        int count = 1 + (int) ((topHz - widthHz) / stepHz + 1e-9);
        if (count > MOST_BANDS) {
            throw new InputException(
                    "That makes " + count + " bands, and the limit is " + MOST_BANDS + "; raise --step-hz.");
        }
        return IntStream.range(0, count)
                .mapToObj(i -> i * stepHz)
                .flatMap(lowHz -> Stream.of(
                        new Passband(lowHz, lowHz + widthHz, false),
                        new Passband(lowHz, lowHz + widthHz, true),
                        new Passband(0, lowHz + widthHz, false)))
                .toList();
    }

    private static FilterSweeps sweeps(
            Metrics unfiltered, List<Passband> filters, List<Scored> filtered, Function<Scored, Metrics> part) {
        FilterSweeps sweeps = new FilterSweeps(unfiltered, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (int i = 0; i < filters.size(); i += 3) {
            Passband band = filters.get(i);
            double centreHz = (band.lowHz() + band.highHz()) / 2;
            sweeps.bandPass().add(new FilterSweeps.Point(centreHz, band, part.apply(filtered.get(i))));
            sweeps.amidScrambled()
                    .add(new FilterSweeps.Point(centreHz, filters.get(i + 1), part.apply(filtered.get(i + 1))));
            sweeps.lowPass()
                    .add(new FilterSweeps.Point(band.highHz(), filters.get(i + 2), part.apply(filtered.get(i + 2))));
        }
        return sweeps;
    }
}
