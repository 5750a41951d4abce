package org.cortiloop.server.training.eegnet;

import java.io.IOException;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.eegnet.EegnetModel;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.training.DescribedKind;
import org.cortiloop.server.training.classifier.Dataset;
import org.cortiloop.server.training.classifier.TrialClassifierKind;
import org.cortiloop.server.training.classifier.TrialFlags;

/** Registers {@code train eegnet}. */
public final class EegnetKind extends DescribedKind implements TrialClassifierKind {
    public EegnetKind() {
        super(
                EegnetModel.KIND,
                "EEGNet",
                "Tell two classes apart with EEGNet, a small convolutional network.",
                EegnetTraining::new,
                "--epochs=30",
                "--folds=2");
    }

    @Override
    public Classifier read(ModelFile file) {
        return EegnetModel.read(file);
    }

    @Override
    public Dataset dataset(Classifier classifier, Job job, TrialFlags flags) throws IOException {
        Dataset data = TrialClassifierKind.super.dataset(classifier, job, flags);
        return classifier instanceof EegnetModel model && model.mended()
                ? Mending.of(data, model.inputs(), job.warnings())
                : data;
    }
}
