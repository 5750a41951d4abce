package org.cortiloop.benchmarks.endtoend;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cortiloop.benchmarks.workload.Scenario;
import org.cortiloop.benchmarks.workload.ScenarioOptions;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.cli.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code bench} command. */
@Command(name = "bench", description = "Measure end-to-end latency on this machine, against its floor.")
public final class BenchCommand extends Subcommand {
    @Mixin
    private ScenarioOptions scenarioOptions;

    @Option(
            names = {"--seconds", "--duration"},
            paramLabel = "S",
            defaultValue = "20",
            description = "How long to measure. Default: ${DEFAULT-VALUE}.")
    private double seconds;

    @Option(names = "--no-recording", description = "Measure with the recorder off.")
    private boolean noRecording;

    @Option(
            names = "--port",
            paramLabel = "N",
            defaultValue = "0",
            description = "Serve the measured server's pages here, to measure with consoles open.")
    private int port;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            defaultValue = "cortiloop-bench",
            description = "Where bench.json and bench.html go. Default: ${DEFAULT-VALUE}.")
    private Path out;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (!(seconds >= 1 && seconds <= 86_400)) {
            throw new InputException("--seconds must be from 1 to 86400.");
        }
        Scenario scenario =
                noRecording ? scenarioOptions.scenario().with("loop.recording", "false") : scenarioOptions.scenario();
        Files.createDirectories(out);
        warn("Measuring for " + Words.number(seconds) + " s; leave the machine alone meanwhile.");
        Measurement measurement = EndToEnd.measure(scenario, seconds, port);
        new ObjectMapper()
                .writerWithDefaultPrettyPrinter()
                .writeValue(out.resolve("bench.json").toFile(), measurement);
        Files.writeString(out.resolve("bench.html"), measurement.page());
        result(measurement, measurement.table() + "\nThe figures and their plot are in " + out);
        return DONE;
    }
}
