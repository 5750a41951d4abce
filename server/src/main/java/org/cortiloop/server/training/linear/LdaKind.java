package org.cortiloop.server.training.linear;

import java.util.List;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.linear.BandModel;
import org.cortiloop.decoders.linear.ShrinkageLda;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.server.training.DescribedKind;
import org.cortiloop.server.training.classifier.TrialClassifierKind;

/** Registers {@code train lda}. */
public final class LdaKind extends DescribedKind implements TrialClassifierKind {
    private static final String NAME = "lda";

    public LdaKind() {
        super(
                NAME,
                "Linear discriminant",
                "Tell two classes apart by shrinkage LDA on band powers that it selects.",
                () -> new BandTraining(NAME, seed -> List.of(ShrinkageLda::fit)),
                "--folds=2",
                "--features=32");
    }

    @Override
    public Classifier read(ModelFile file) {
        return BandModel.read(file, name());
    }
}
