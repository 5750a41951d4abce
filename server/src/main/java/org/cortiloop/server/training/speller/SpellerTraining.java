package org.cortiloop.server.training.speller;

import static org.cortiloop.dsp.input.InputChecks.require;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.cortiloop.decoders.erp.Epoching;
import org.cortiloop.decoders.erp.SpellerModel;
import org.cortiloop.decoders.erp.SpellerTrainer;
import org.cortiloop.decoders.erp.StepwiseRegression;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.dsp.statistics.Folds;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.engine.model.Range;
import org.cortiloop.server.paradigm.speller.FlashNumbering;
import org.cortiloop.server.paradigm.speller.SpellerRecording;
import org.cortiloop.server.training.Heap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code train p300}, and the way from recordings to a model. */
@Command
final class SpellerTraining implements ModelKind.Trainer {
    static final String SHRINKAGE = "shrinkage", STEPWISE = "stepwise";

    private static final int FOLDS = 5;
    private static final int MAX_FEATURES = 4000;

    /** What a method does unless told otherwise. Those of the stepwise one are BCI2000's. */
    private record Usual(double binMs, double highPassHz, double lowPassHz, double clip) {}

    @Option(names = "--method", paramLabel = "HOW", description = "shrinkage (default), or stepwise as in BCI2000.")
    private String method = SHRINKAGE;

    @Option(
            names = "--channels",
            split = ",",
            paramLabel = "NAME",
            description = "Names, or patterns with * and ?. Default: every sound brain channel.")
    private List<String> channels = new ArrayList<>();

    @Option(
            names = "--reference",
            paramLabel = "none|average",
            description = "none (default), or the average of those channels.")
    private String reference = "none";

    @Option(names = "--epoch-ms", paramLabel = "MS", description = "How long after a flash. Default: 800.")
    private double epochMs = 800;

    @Option(
            names = "--bin-ms",
            paramLabel = "MS",
            description = "A feature is a mean over this. Default: 31.25; stepwise 50.")
    private @Nullable Double binMs;

    @Option(
            names = "--band-hz",
            paramLabel = "FROM:TO",
            description = "The band-pass; an end left empty is open. Default: 0.5:12; stepwise none.")
    private @Nullable String bandHz;

    @Option(
            names = "--clip",
            paramLabel = "SD",
            description = "Clip features at this many deviations; 0 does not. Default: 4; stepwise 0.")
    private @Nullable Double clip;

    @Mixin
    private StepwiseFlags stepwiseFlags;

    @Mixin
    private SpellerFlags spellerFlags;

    @Override
    public ModelKind.Outcome train(Job job, long seed, Path file) throws IOException {
        boolean stepwise = method.equalsIgnoreCase(STEPWISE);
        require(
                stepwise || method.equalsIgnoreCase(SHRINKAGE),
                "--method must be shrinkage or stepwise, not '" + method + "'.");
        require(stepwise || !stepwiseFlags.anyGiven(), "--p-enter, --p-remove and --max-steps need --method stepwise.");
        StepwiseRegression.Rules rules = stepwise ? stepwiseFlags.rules() : null;
        Usual usual = stepwise ? new Usual(50, 0, 0, 0) : new Usual(31.25, 0.5, 12, 4);
        double deviations = Objects.requireNonNullElse(clip, usual.clip());
        require(
                deviations == 0 || (deviations >= 1 && deviations <= 1000),
                "--clip must be 0, or lie between 1 and 1000.");

        List<FlashRecording> sources = spellerFlags.readLabelled(job);
        Epoching epoching = epoching(sources, usual, job);
        int flashes = FlashEpochs.flashCount(sources);
        Heap.require(
                SpellerTrainer.bytesNeeded(flashes, epoching, stepwise),
                "Training on " + flashes + " flashes of " + epoching.featureCount() + " features",
                "use fewer recordings or --channels");
        List<double[]> rows = new ArrayList<>();
        FlashEpochs epochs = new FlashEpochs(sources, epoching, job, rows::add);
        SpellerTrainer trainer = new SpellerTrainer(epoching, rules, epochs.targets(), folds(epochs));
        SpellerRecording first = sources.get(0).whole();
        SpellerModel.Provenance provenance = new SpellerModel.Provenance(
                stepwise ? STEPWISE : SHRINKAGE,
                job.simulated(),
                first.matrix().written(),
                first.numbering() == FlashNumbering.COLUMNS_FIRST);
        SpellerTrainer.Trained trained;
        try (Job.Task task =
                job.meter().begin("Training", 2L * epoching.channels().size())) {
            trained = trainer.train(rows.toArray(double[][]::new), deviations, provenance, () -> task.advance(1));
        }
        trained.model().write(file);
        return new SpellerResults(trained.model(), epochs, trained.leftOut(), trained.leftOutByChannel(), true)
                .publish(job);
    }

    private Epoching epoching(List<FlashRecording> sources, Usual usual, Job job) throws IOException {
        double rateHz = sources.get(0).layout().rateHz();
        double widthMs = Objects.requireNonNullElse(binMs, usual.binMs());
        require(epochMs >= 50 && epochMs <= 5000, "--epoch-ms must lie between 50 and 5000.");
        require(widthMs > 0 && widthMs <= epochMs / 2, "--bin-ms must lie above 0, and at most at half of --epoch-ms.");
        require(reference.matches("(?i)none|average"), "--reference must be none or average, not '" + reference + "'.");
        Range band = bandHz == null ? null : Range.parse("--band-hz", bandHz);
        double highPassHz = band == null ? usual.highPassHz() : band.from();
        double lowPassHz = band == null ? usual.lowPassHz() : Double.isFinite(band.to()) ? band.to() : 0;
        require(
                Math.max(highPassHz, lowPassHz) < rateHz / 2,
                "--band-hz must lie below the Nyquist frequency of " + Words.number(rateHz / 2) + " Hz.");
        int binSamples = (int) StepClock.samplesCovering(widthMs / 1000, rateHz);
        // As BCI2000 counts them: the bin that reaches the epoch's end is left out, whole or not.
        int bins = (int) ((Math.round(epochMs * rateHz / 1000) - 1) / binSamples);
        require(bins > 0, "An epoch is too short for one bin at " + Words.number(rateHz) + " Hz; raise --epoch-ms.");
        List<String> names = FlashRecording.soundInAll(sources, channels, job.warnings());
        boolean average = reference.equalsIgnoreCase("average");
        require(!average || names.size() > 1, "An average reference needs at least two channels.");
        require(
                (long) names.size() * bins <= MAX_FEATURES,
                names.size() + " channels of " + bins + " bins are more than the " + MAX_FEATURES
                        + " features that can be fitted; choose --channels, or raise --bin-ms.");
        return new Epoching(names, rateHz, average, highPassHz, lowPassHz, binSamples, bins);
    }

    /** Neighbouring epochs overlap, so a fold is one stretch of time: whole letters, unless there are too few. */
    private static int[] folds(FlashEpochs epochs) {
        List<int[]> letters = epochs.trials().stream()
                .map(trial ->
                        Arrays.stream(trial.rows()).filter(row -> row >= 0).toArray())
                .filter(rows -> rows.length > 0)
                .toList();
        int[] folds = new int[epochs.rowCount()];
        Folds ofLetters = Folds.roundedUp(letters.size(), FOLDS);
        Folds ofRows = Folds.roundedUp(folds.length, FOLDS);
        for (int letter = 0; letter < letters.size(); letter++) {
            for (int row : letters.get(letter)) {
                folds[row] = letters.size() >= 3 ? ofLetters.foldOf(letter) : ofRows.foldOf(row);
            }
        }
        return folds;
    }
}
