package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.drivers.plugin.Plugins;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.training.ModelTraining;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Has a subcommand for each {@link ModelKind}, with that kind's flags beside the common ones. */
@Command(
        name = "train",
        customSynopsis = "cortiloop train KIND RECORDING... --model FILE",
        description = "Train a model on recordings. 'cortiloop train KIND --help' lists a kind's flags.",
        commandListHeading = "Kinds:%n",
        modelTransformer = TrainCommand.Kinds.class)
final class TrainCommand extends Subcommand {
    @CommandLine.Unmatched
    private List<String> unknown = new ArrayList<>();

    /** Reached only if no kind was named. */
    @Override
    public Integer call() {
        throw new InputException(
                (unknown.isEmpty() ? "Name a kind of model" : "There is no kind of model '" + unknown.get(0) + "'")
                        + "; the kinds are "
                        + Words.list(
                                ModelKind.all().stream().map(ModelKind::name).toList()) + ".");
    }

    static final class Kinds implements CommandLine.IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec train) {
            for (ModelKind kind : ModelKind.all()) {
                Plugins.tryOut(ModelKind.class, kind, () -> add(kind, train));
            }
            return train;
        }

        private static void add(ModelKind kind, CommandSpec train) {
            ModelKind.Trainer trainer = kind.newTrainer();
            CommandLine command = new CommandLine(new OfKind(trainer))
                    .addMixin("kind", trainer)
                    .setOut(train.commandLine().getOut())
                    .setErr(train.commandLine().getErr());
            command.getCommandSpec().usageMessage().description(kind.description());
            PluginCommands.add(train, kind.name(), command);
            command.getCommandSpec()
                    .usageMessage()
                    .customSynopsis("cortiloop train " + kind.name() + " RECORDING... --model FILE [FLAGS]");
        }
    }

    @Command(sortOptions = false)
    private static final class OfKind extends Subcommand {
        private final ModelKind.Trainer trainer;

        @Parameters(paramLabel = "RECORDING", arity = "1..*", description = "Recordings or session folders.")
        private List<Path> recordings;

        @Option(names = "--model", required = true, paramLabel = "FILE", description = "Where to write the model.")
        private Path model;

        @Option(names = "--report", paramLabel = "FILE", description = "Write an HTML report, with CSV and JSON.")
        private @Nullable Path report;

        @Option(names = "--seed", paramLabel = "N", description = "Seeds every random choice. Default: 1.")
        private long seed = 1;

        @Option(
                names = "--participant",
                paramLabel = "CODE",
                description = "Whose model this is. Default: the one whom the sessions name.")
        private @Nullable String participant;

        @Mixin
        private ModelInputs inputs;

        OfKind(ModelKind.Trainer trainer) {
            this.trainer = trainer;
        }

        @Override
        public Integer call() throws IOException {
            ModelFile.requireReplaceable(model);
            inputs.run(
                    this,
                    model,
                    recordings,
                    report,
                    job -> ModelInputs.naming(
                            "model", model, ModelTraining.train(trainer, job, seed, model, participant)));

            return DONE;
        }
    }
}
