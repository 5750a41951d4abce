package org.cortiloop.server.training.linear;

import java.util.List;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.linear.BandModel;
import org.cortiloop.decoders.linear.ShrinkageLda;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.server.training.classifier.TrialClassifierKind;

/** Registers {@code train lda}. */
public final class LdaKind implements TrialClassifierKind {
    @Override
    public String name() {
        return "lda";
    }

    @Override
    public String title() {
        return "Linear discriminant";
    }

    @Override
    public String description() {
        return "Tell two classes apart by shrinkage LDA on band powers that it selects.";
    }

    @Override
    public Trainer newTrainer() {
        return new BandTraining(name(), seed -> List.of(ShrinkageLda::fit));
    }

    @Override
    public List<String> quickFlags() {
        return List.of("--folds", "2", "--features", "32");
    }

    @Override
    public Classifier read(ModelFile file) {
        return file.read(name(), BandModel.VERSION, BandModel.class);
    }
}
