package org.cortiloop.server.training.linear;

import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.decoders.tangent.TangentModel;
import org.cortiloop.server.training.DescribedKind;
import org.cortiloop.server.training.classifier.TrialClassifierKind;

/** Registers {@code train tangent}. */
public final class TangentKind extends DescribedKind implements TrialClassifierKind {
    static final String NAME = "tangent";

    public TangentKind() {
        super(
                NAME,
                "Tangent space",
                "Tell two classes apart by the channels' covariances in a few bands. The one to try first.",
                TangentTraining::new,
                "--folds=2");
    }

    @Override
    public Classifier read(ModelFile file) {
        return TangentModel.read(file, NAME);
    }
}
