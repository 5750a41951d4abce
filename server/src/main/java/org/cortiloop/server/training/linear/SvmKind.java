package org.cortiloop.server.training.linear;

import java.util.List;
import java.util.function.Function;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.linear.BandModel;
import org.cortiloop.decoders.linear.Examples;
import org.cortiloop.decoders.linear.LinearRule;
import org.cortiloop.decoders.linear.LinearSvm;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.server.training.DescribedKind;
import org.cortiloop.server.training.classifier.TrialClassifierKind;

/** Registers {@code train svm}. */
public final class SvmKind extends DescribedKind implements TrialClassifierKind {
    private static final String NAME = "svm";

    /** A validation chooses among these. */
    private static final List<Double> COSTS_PER_TRIAL = List.of(0.03, 0.3);

    public SvmKind() {
        super(
                NAME,
                "Support vector machine",
                "Tell two classes apart by a linear support vector machine on band powers that it selects.",
                () -> new BandTraining(NAME, SvmKind::learners),
                "--folds=2",
                "--features=32");
    }

    @Override
    public Classifier read(ModelFile file) {
        return BandModel.read(file, name());
    }

    private static List<Function<Examples, LinearRule>> learners(long seed) {
        return COSTS_PER_TRIAL.stream()
                .<Function<Examples, LinearRule>>map(cost -> examples -> LinearSvm.fit(examples, cost, seed))
                .toList();
    }
}
