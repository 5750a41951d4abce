package org.cortiloop.server.training.classifier;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;

/** A kind of model that is a {@link Classifier}. From this alone it can be evaluated, explained, and run in a paradigm. */
public interface TrialClassifierKind extends ModelKind {
    /** Throws {@link InputException} if the file is damaged or too new. */
    Classifier read(ModelFile file);

    /** The trials on which a model of this kind is scored. A kind with a preparation of its own may put that in. */
    default Dataset dataset(Classifier classifier, Job job, TrialFlags flags) throws IOException {
        return Dataset.of(job, flags.labelling(job, classifier.labelling()));
    }

    @Override
    default Outcome evaluate(ModelFile file, Job job) throws IOException {
        return evaluate(file, job, new TrialFlags());
    }

    default Outcome evaluate(ModelFile file, Job job, TrialFlags flags) throws IOException {
        Classifier classifier = read(file);
        Dataset data = dataset(classifier, job, flags);
        List<TrialScores> scores;
        try (Job.Task task = job.meter().begin("Scoring", data.frameCount())) {
            scores = data.score(classifier, task::advance);
        }
        return Results.ofEvaluation(name(), classifier, data, scores).publish(job);
    }

    /** Throws {@link InputException} unless the file holds a classifier. */
    static TrialClassifierKind of(ModelFile file) {
        if (ModelKind.named(file.kind()) instanceof TrialClassifierKind kind) {
            return kind;
        }
        throw new InputException(file.path() + " holds a model of kind '" + file.kind()
                + "', and this needs a classifier: " + Words.list(names()) + ".");
    }

    static List<String> names() {
        return ModelKind.all().stream()
                .filter(TrialClassifierKind.class::isInstance)
                .map(ModelKind::name)
                .toList();
    }

    /** The classifier in a file, of whichever kind. */
    static Classifier open(Path path) {
        ModelFile file = ModelFile.open(path);
        return of(file).read(file);
    }
}
