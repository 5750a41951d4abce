package org.cortiloop.server.training.linear;

import java.util.List;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.decoders.tangent.TangentModel;
import org.cortiloop.server.training.classifier.TrialClassifierKind;

/** Registers {@code train tangent}. */
public final class TangentKind implements TrialClassifierKind {
    static final String NAME = "tangent";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String title() {
        return "Tangent space";
    }

    @Override
    public String description() {
        return "Tell two classes apart by the channels' covariances in a few bands. The one to try first.";
    }

    @Override
    public Trainer newTrainer() {
        return new TangentTraining();
    }

    @Override
    public List<String> quickFlags() {
        return List.of("--folds", "2");
    }

    @Override
    public Classifier read(ModelFile file) {
        return file.read(NAME, TangentModel.VERSION, TangentModel.class);
    }
}
