package org.cortiloop.server.training.classifier;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.analysis.progress.FeedbackQuality;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.plot.Page;
import org.cortiloop.server.training.ResultJson;
import org.cortiloop.server.training.ResultWriter;
import org.jspecify.annotations.Nullable;

/** What {@code train} and {@code evaluate} say of a classifier: as numbers, in words and as a report. */
public final class ClassifierResults {

    /** Where one class has more than this share of the steps, the accuracy alone misleads. */
    private static final double LOPSIDED = 0.6;

    private final String kind;
    private final Classifier classifier;
    private final Dataset data;
    private final List<TrialScores> scores;
    private final boolean training;
    private final Metrics metrics;
    private final FeedbackQuality quality;
    private final Chance chance;
    private final ResultJson moreNumbers = new ResultJson();
    private final List<String> moreSentences = new ArrayList<>();
    private final List<Consumer<Page>> sections = new ArrayList<>();

    private ClassifierResults(String kind, Classifier classifier, Dataset data, Scored scored, boolean training) {
        this.kind = kind;
        this.classifier = classifier;
        this.data = data;
        scores = scored.settled();
        this.training = training;
        metrics = Metrics.of(scores);
        if (Double.isNaN(metrics.auc())) {
            throw new InputException(
                    "One class has no valid step."
                            + data.defectsOr(
                                    " Its trials are shorter than a window, or lie in gaps; look at the recording with 'cortiloop inspect'."));
        }
        FeedbackQuality all = scored.quality(data, classifier.inputs().stepMs());
        quality = name(1).equalsIgnoreCase(Decision.REST) ? all : all.aucAlone();
        chance = training ? Chance.ofFolds(scores) : Chance.of(scores);
    }

    /** Each trial's scores must come from a model in whose training, and in whose choices, the trial played no part. */
    public static ClassifierResults ofTraining(String kind, Classifier classifier, Dataset data, Scored heldOut) {
        return new ClassifierResults(kind, classifier, data, heldOut, true);
    }

    static ClassifierResults ofEvaluation(String kind, Classifier classifier, Dataset data, Scored scores) {
        return new ClassifierResults(kind, classifier, data, scores, false);
    }

    /** Adds a key of the kind's own to the JSON. */
    public ClassifierResults number(String key, @Nullable Object value) {
        moreNumbers.with(key, value);
        return this;
    }

    /** Adds to the text, and to the report's summary. */
    public ClassifierResults sentence(String text) {
        moreSentences.add(text);
        return this;
    }

    /** Adds to the report, after the common figures. */
    public ClassifierResults section(Consumer<Page> section) {
        sections.add(section);
        return this;
    }

    /** Writes the report, if the job asks for one. */
    public ModelKind.Outcome publish(Job job) throws IOException {
        List<String> sentences = sentences();
        List<String> cautions = data.cautions(classifier.inputs());
        cautions.forEach(job::warn);
        ScoreFigures figures = new ScoreFigures(data, scores);
        ResultWriter.Report report = new ResultWriter.Report(
                (training ? "Training of " : "Evaluation of ") + kind + ": " + name(0) + " against " + name(1),
                Stream.concat(sentences.stream(), cautions.stream()).toList(),
                page -> {
                    figures.addCurves(page);
                    sections.forEach(section -> section.accept(page));
                    figures.addTables(page, classifier.inputs());
                },
                figures::steps);
        return ResultWriter.publish(job, classifier.inputs().simulated(), numbers(), sentences, report);
    }

    private ResultJson numbers() {
        ResultJson numbers = new ResultJson()
                .with("kind", kind)
                .with("classes", List.of(name(0), name(1)))
                .withAll(metrics)
                .withAll(quality)
                .with("invalidSteps", invalidSteps())
                .with("chance", chance)
                .with("aboveChance", chance.exceeded())
                .with("fromS", data.labelling().fromS())
                .with("windowMs", classifier.inputs().windowMs())
                .with("channels", classifier.inputs().channels());
        ResultJson groups = new ResultJson();
        groups().forEach((group, own) -> groups.with(group, ResultJson.of(own)));
        return (groups().isEmpty() ? numbers : numbers.with("groups", groups)).withAll(moreNumbers);
    }

    private List<String> sentences() {
        List<String> sentences = new ArrayList<>();
        sentences.add(String.format(
                Locale.ROOT,
                "%s the model %s: AUC %.2f, with %.0f%% of the steps right.",
                training ? "On trials that played no part in its training," : "On these recordings",
                chance.exceeded()
                        ? "tells " + name(0) + " from " + name(1)
                        : "is NOT shown to tell " + name(0) + " from " + name(1) + " better than chance",
                metrics.auc(),
                100 * metrics.accuracy()));
        sentences.add(String.format(
                Locale.ROOT,
                "By chance, the AUC would lie between %.2f and %.2f, and the accuracy between %.0f%% and %.0f%% (p = %.4f).%s",
                chance.auc().low(),
                chance.auc().high(),
                100 * chance.accuracy().low(),
                100 * chance.accuracy().high(),
                chance.p(),
                training
                        ? " That allows for the folds sharing their trials, but is not exact; confirm the model on a new run."
                        : ""));
        sentences.add(String.format(
                Locale.ROOT,
                "That is over %d steps of %d trials, from %s s after each cue%s. Whole trials were right in %.0f%%.",
                metrics.steps(),
                metrics.trials(),
                Words.number(data.labelling().fromS()),
                invalidSteps() == 0 ? "" : "; " + invalidSteps() + " more were invalid or held",
                100 * metrics.trialAccuracy()));
        sentences.add(quality.describe());
        for (int label = 0; label < 2; label++) {
            if (shareOfSteps(label) > LOPSIDED) {
                sentences.add(String.format(
                        Locale.ROOT,
                        "Always saying %s would get %.0f%% of the steps right. With both classes weighing the same, the model gets %.0f%%.",
                        name(label),
                        100 * shareOfSteps(label),
                        100 * metrics.balancedAccuracy()));
            }
        }
        groups().forEach((group, own) -> sentences.add(String.format(
                Locale.ROOT, "%s: %.0f%% right in %d trials.", group, 100 * own.accuracy(), own.trials())));
        sentences.addAll(moreSentences);
        return sentences;
    }

    private Map<String, Metrics> groups() {
        return Metrics.ofGroups(
                scores.stream().filter(one -> one.scores().length > 0).toList());
    }

    private double shareOfSteps(int label) {
        return (double) TrialScores.ofClass(scores, label).length / metrics.steps();
    }

    private int invalidSteps() {
        return scores.stream().mapToInt(TrialScores::invalidSteps).sum();
    }

    private String name(int label) {
        return data.labelling().name(label);
    }
}
