package org.cortiloop.server.training;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.engine.model.OpenInputs;
import org.cortiloop.server.engine.model.Range;
import org.cortiloop.server.plot.ReportFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Trains a model for a caller that has no command line. */
public final class ModelTraining {
    private ModelTraining() {}

    /** The flags are the kind's own, as {@code train} would take them. */
    public static ModelKind.Outcome run(
            ModelKind kind,
            List<String> flags,
            List<Path> recordings,
            Path model,
            @Nullable ReportFiles report,
            Consumer<String> warnings,
            Job.Meter meter)
            throws IOException {
        ModelKind.Trainer trainer = kind.newTrainer();
        new CommandLine(CommandLine.Model.CommandSpec.create())
                .addMixin("kind", trainer)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .parseArgs(flags.toArray(String[]::new));
        try (OpenInputs open = new OpenInputs()) {
            List<Job.Input> inputs = open.all(recordings, Recordings::open);
            inputs.forEach(input -> input.recording().warnings().forEach(warnings));
            return trainer.train(new Job(inputs, Range.ALL, List.of(), report, warnings, meter), 1, model);
        }
    }
}
