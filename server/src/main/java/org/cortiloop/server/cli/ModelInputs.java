package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.engine.model.OpenInputs;
import org.cortiloop.server.engine.model.Range;
import org.cortiloop.server.plot.ReportFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that choose what a model is trained or tried on. */
@Command
final class ModelInputs {
    /** What is done with the open recordings. */
    interface Work {
        ModelKind.Outcome on(Job job) throws IOException;
    }

    @Option(names = "--span", paramLabel = "FROM:TO", description = "Use only these seconds of each recording.")
    private @Nullable String span;

    @Option(
            names = "--intensities",
            split = ",",
            paramLabel = "N",
            description = "Use only the pulses of these intensities, such as 1,3,5.")
    private List<String> intensities = new ArrayList<>();

    @Option(names = "--no-watch", description = "Keep what looks like a seizure or a bad lead, as a test signal may.")
    private boolean unwatched;

    @Mixin
    private RecordingOptions recordingOptions;

    /** Opens the recordings for as long as the work takes, and prints its outcome with the report's place. */
    ModelKind.Outcome run(Subcommand command, Path model, List<Path> files, @Nullable Path report, Work work)
            throws IOException {
        Range spanS = span == null ? Range.ALL : Range.parse("--span", span);
        List<Double> chosen = intensities.stream().map(ModelInputs::intensity).toList();
        ReportFiles reportFiles = report == null ? null : ReportFiles.at(report).apartFrom(model);
        try (OpenInputs open = new OpenInputs()) {
            List<Job.Input> inputs = open.all(files, file -> recordingOptions.open(file, command::warn));
            ModelKind.Outcome found = work.on(new Job(
                    inputs,
                    spanS,
                    chosen,
                    unwatched ? Job.Watching.OFF : Job.Watching.AS_LIVE,
                    reportFiles,
                    command::warn,
                    Progress::new));
            ModelKind.Outcome outcome = reportFiles == null ? found : naming("report", reportFiles.html(), found);
            command.result(outcome.numbers(), outcome.text());
            return outcome;
        }
    }

    /** Adds where a file was written. */
    static ModelKind.Outcome naming(String what, Path file, ModelKind.Outcome outcome) {
        Map<String, @Nullable Object> numbers = new LinkedHashMap<>(outcome.numbers());
        numbers.put(what, file.toAbsolutePath().normalize().toString());
        return new ModelKind.Outcome(numbers, outcome.text() + "\nThe " + what + " is in " + file);
    }

    private static double intensity(String text) {
        double value = Numbers.orNaN(text.strip());
        if (Double.isNaN(value)) {
            throw new InputException(
                    "--intensities takes numbers with commas between them, such as 1,3,5.5, not '" + text + "'.");
        }
        return value;
    }
}
