package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.server.training.explain.Explainer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Registers {@code explain}. */
@Command(name = "explain", sortOptions = false, description = "Find the frequencies that a classifier relies on.")
public final class ExplainCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "MODEL", description = "A classifier that train wrote.")
    private Path model;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "RECORDING",
            description = "Recordings or session folders, best not those of the training.")
    private List<Path> recordings;

    @Option(names = "--report", paramLabel = "FILE", description = "Write the plots as HTML, with CSV and JSON.")
    private @Nullable Path report;

    @Mixin
    private ModelInputs inputs;

    @Mixin
    private Explainer explainer;

    @Override
    public Integer call() throws IOException {
        ModelFile file = ModelFile.open(model);
        inputs.run(this, model, recordings, report, job -> explainer.explain(file, job));

        return DONE;
    }
}
