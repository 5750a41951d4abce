package org.cortiloop.server.training.classifier;

import java.io.IOException;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.engine.model.ClassifierKind;
import org.cortiloop.server.engine.model.Job;

/** A classifier that learns from labelled trials. From this alone it can be evaluated and explained. */
public interface TrialClassifierKind extends ClassifierKind {
    /** The trials on which a model of this kind is scored. A kind with a preparation of its own may put that in. */
    default Dataset dataset(Classifier classifier, Job job, TrialFlags flags) throws IOException {
        return flags.dataset(job, classifier.labelling());
    }

    @Override
    default Outcome evaluate(ModelFile file, Job job) throws IOException {
        return evaluate(file, job, new TrialFlags());
    }

    default Outcome evaluate(ModelFile file, Job job, TrialFlags flags) throws IOException {
        Classifier classifier = read(file);
        Dataset data = dataset(classifier, job, flags).watched(job, classifier.inputs());
        Scored scores = Scored.of(data, job.meter(), classifier::bind, (trial, settled, score) -> score);
        return ClassifierResults.ofEvaluation(name(), classifier, data, scores).publish(job);
    }

    /** Throws {@link InputException} unless the file holds such a classifier. */
    static TrialClassifierKind of(ModelFile file) {
        if (ClassifierKind.of(file) instanceof TrialClassifierKind kind) {
            return kind;
        }
        throw new InputException("A model of kind '" + file.kind() + "' cannot be scored on trials.");
    }
}
