package org.cortiloop.server.training.linear;

import java.util.List;
import java.util.function.Function;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.linear.BandModel;
import org.cortiloop.decoders.linear.Examples;
import org.cortiloop.decoders.linear.LinearRule;
import org.cortiloop.decoders.linear.LinearSvm;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.server.training.classifier.TrialClassifierKind;

/** Registers {@code train svm}. */
public final class SvmKind implements TrialClassifierKind {
    /** A validation chooses among these. */
    private static final List<Double> COSTS_PER_TRIAL = List.of(0.03, 0.3);

    @Override
    public String name() {
        return "svm";
    }

    @Override
    public String title() {
        return "Support vector machine";
    }

    @Override
    public String description() {
        return "Tell two classes apart by a linear support vector machine on band powers that it selects.";
    }

    @Override
    public Trainer newTrainer() {
        return new BandTraining(
                name(),
                seed -> COSTS_PER_TRIAL.stream()
                        .<Function<Examples, LinearRule>>map(cost -> examples -> LinearSvm.fit(examples, cost, seed))
                        .toList());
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
