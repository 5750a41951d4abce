package org.cortiloop.server.training;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.engine.model.OpenInputs;
import org.cortiloop.server.engine.model.Range;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.session.Folders;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.session.SessionFiles;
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
            return train(
                    trainer,
                    new Job(inputs, Range.ALL, List.of(), Job.Watching.AS_LIVE, report, warnings, meter),
                    1,
                    model,
                    null);
        }
    }

    /** Trains, and has the model name its participant: the given one, or else the one whom its sessions name. */
    public static ModelKind.Outcome train(
            ModelKind.Trainer trainer, Job job, long seed, Path model, @Nullable String participant)
            throws IOException {
        Set<String> recorded = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (Job.Input input : job.inputs()) {
            if (SessionFiles.isSession(input.path())) {
                try (Session session = Session.open(input.path())) {
                    recorded.add(session.info().participant());
                }
            }
        }
        recorded.remove(CommonSettings.ANONYMOUS);
        String named = participant != null
                ? CommonSettings.requireCode(participant)
                : recorded.size() == 1 ? recorded.iterator().next() : null;
        if (recorded.stream().anyMatch(code -> !code.equalsIgnoreCase(named))) {
            job.warn("The sessions are of " + Words.list(List.copyOf(recorded)) + ", and the model will name "
                    + (named == null ? "no participant; --participant names one." : named + "."));
        }
        Folders.createPrivate(model.toAbsolutePath().resolveSibling(""));
        ModelKind.Outcome outcome = trainer.train(job.forLearning(), seed, model);
        if (named != null) {
            ModelFile.open(model).assignTo(named);
        }
        return outcome;
    }
}
