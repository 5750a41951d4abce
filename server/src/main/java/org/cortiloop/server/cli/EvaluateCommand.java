package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.training.classifier.TrialClassifierKind;
import org.cortiloop.server.training.classifier.TrialFlags;
import org.cortiloop.server.training.speller.FlashKind;
import org.cortiloop.server.training.speller.SpellerFlags;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "evaluate", sortOptions = false, description = "Score a model on recordings.")
final class EvaluateCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "MODEL", description = "A file that train wrote.")
    private Path model;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "RECORDING",
            description = "Recordings or session folders.")
    private List<Path> recordings;

    @Option(names = "--report", paramLabel = "FILE", description = "Write an HTML report, with CSV and JSON.")
    private @Nullable Path report;

    @Mixin
    private ModelInputs inputs;

    @Mixin
    private TrialFlags trials;

    @Mixin
    private SpellerFlags speller;

    @Override
    public Integer call() throws IOException {
        ModelFile file = ModelFile.open(model);
        ModelKind kind = ModelKind.named(file.kind());
        if (trials.anyGiven() && !(kind instanceof TrialClassifierKind)) {
            throw new InputException("--class, --movement, --from-s and --trial-s are for classifiers, and " + model
                    + " is of kind '" + kind.name() + "'; leave them out.");
        }
        if (speller.anyGiven() && !(kind instanceof FlashKind)) {
            throw new InputException("--matrix, --numbering and --flash-marker are for spellers, and " + model
                    + " is of kind '" + kind.name() + "'; leave them out.");
        }
        inputs.run(this, model, recordings, report, job -> {
            if (kind instanceof FlashKind flashes) {
                return flashes.evaluate(file, job, speller);
            }
            return kind instanceof TrialClassifierKind classifiers
                    ? classifiers.evaluate(file, job, trials)
                    : kind.evaluate(file, job);
        });

        return DONE;
    }
}
