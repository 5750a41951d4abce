package org.cortiloop.server.training.linear;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.linear.Examples;
import org.cortiloop.decoders.linear.LinearRule;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.training.Workers;
import org.cortiloop.server.training.classifier.Dataset;
import org.cortiloop.server.training.classifier.Scored;
import org.cortiloop.server.training.classifier.TrialScores;

/** Folds of whole trials. Each fit leaves one fold out, and a last one, which becomes the model, leaves out none. */
final class LinearValidation {
    static final int LEAST_TRIALS = 4;

    /** A rule that is no better than chance still keeps its sign, and one that never errs still has doubts. */
    private static final double LEAST_SLOPE = 0.05, GREATEST_SLOPE = 50;

    /**
     * The model's rule, and how the others scored the trials that they had not seen; all in log odds.
     */
    record Result(LinearRule rule, Scored heldOut) {}

    /** Makes the scorers of a pass, and gives one or more descriptions of the step that such a scorer has just ended. */
    record Features(Dataset.Binding binding, Supplier<List<double[]>> latest) {}

    private final Dataset data;
    private final int threads;
    private final int foldCount;
    private final int[] foldOfTrial;

    /** Folds are dealt among the trials that have windows, so that every fit has both classes. */
    LinearValidation(Dataset data, Windows windows, LinearFlags flags) {
        windows.requireEnough();
        this.data = data;
        threads = flags.threads();
        int[] usable = windows.usableTrials();
        Dataset dealt = data.withPlaces(usable);
        foldCount = (int) Math.min(flags.folds(), Math.min(dealt.count(0), dealt.count(1)));
        foldOfTrial = data.foldsAmong(usable, foldCount);
    }

    int fitCount() {
        return foldCount + 1;
    }

    Examples trainingOf(int fit, Examples all) {
        return all.ofTrials(trial -> foldOfTrial[trial] != fit);
    }

    /**
     * Runs the fits side by side.
     *
     * @param descriptionOfFit says which of the windows' descriptions a fit uses
     */
    Result run(
            Windows windows,
            Features features,
            IntUnaryOperator descriptionOfFit,
            Function<Examples, LinearRule> learner,
            Job job)
            throws IOException {
        List<Examples> examples = IntStream.range(0, fitCount())
                .mapToObj(fit -> windows.examples(descriptionOfFit.applyAsInt(fit)))
                .toList();
        List<LinearRule> rules;
        try (Job.Task task = job.meter().begin("Training", fitCount())) {
            rules = Workers.map(threads, fitCount(), fit -> {
                Examples training = trainingOf(fit, examples.get(fit));
                LinearRule rule = learner.apply(training).normalisedOn(training);
                task.advance(1);
                return rule;
            });
        }
        Examples all = examples.get(foldCount);
        double[] scores = new double[all.count()];
        for (int window = 0; window < scores.length; window++) {
            int fold = foldOfTrial[all.trials()[window]];
            scores[window] = rules.get(fold).score(examples.get(fold).rows()[window]);
        }
        double slope = slope(scores, all.labels(), windows.usableTrials().length);
        List<TrialScores.Builder> heldOut =
                data.trials().stream().map(TrialScores.Builder::new).toList();
        for (int window = 0; window < scores.length; window++) {
            heldOut.get(all.trials()[window]).add(windows.sample(window), slope * scores[window]);
        }
        windows.addInvalidTo(heldOut);
        // The features of all steps would not fit into memory, so those take a pass of their own.
        Scored everyStep = Scored.of(data, job.meter(), features.binding(), (trial, settled, score) -> {
            int fold = foldOfTrial[trial];
            return slope * rules.get(fold).score(features.latest().get().get(descriptionOfFit.applyAsInt(fold)));
        });
        return new Result(
                rules.get(foldCount).times(slope),
                new Scored(heldOut.stream().map(TrialScores.Builder::build).toList(), everyStep.fromCues()));
    }

    /** Platt's scaling through 0: the factor with which the scores, read as log odds, have the least loss. */
    private static double slope(double[] scores, int[] labels, int trialCount) {
        double target = (trialCount + 1.0) / (trialCount + 2);
        double low = LEAST_SLOPE;
        double high = GREATEST_SLOPE;
        while (high - low > 1e-6) {
            double middle = (low + high) / 2;
            double gradient = 0;
            for (int i = 0; i < scores.length; i++) {
                double margin = labels[i] == 0 ? scores[i] : -scores[i];
                gradient += (Classifier.probability(middle * margin) - target) * margin;
            }
            if (gradient > 0) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return low;
    }
}
