package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.probe.Probe;
import org.cortiloop.drivers.probe.ProbeReport;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "probe",
        description =
                "Connect to a protocol's amplifier, and report channels, true rate, jitter, losses and signal quality.")
final class ProbeCommand extends Subcommand {
    @Parameters(paramLabel = "PROTOCOL", description = "A protocol file; its amplifier section is enough.")
    private Path file;

    @Option(
            names = "--duration",
            paramLabel = "SECONDS",
            defaultValue = "5",
            description = "How much signal to take. Default: ${DEFAULT-VALUE}.")
    private double durationS;

    @Option(
            names = "--wait",
            paramLabel = "SECONDS",
            defaultValue = "15",
            description = "How long to wait for a silent device. Default: ${DEFAULT-VALUE}.")
    private double waitS;

    @Override
    public Integer call() {
        if (!(durationS >= 0.1 && durationS <= 3600 && waitS >= 0.1 && waitS <= 3600)) {
            throw new InputException("--duration and --wait must be from 0.1 to 3600 seconds.");
        }
        Amplifier amplifier = AmplifierChoice.read(file).create();
        AtomicBoolean cancelled = new AtomicBoolean();
        Interruption interruption = new Interruption(() -> cancelled.set(true));
        try (interruption) {
            ProbeReport report = Probe.run(amplifier, durationS, waitS, cancelled::get);
            report.warnings().forEach(this::warn);
            StreamInfo stream = report.stream();
            if (stream != null) {
                result(ProbeOutput.json(report, stream), ProbeOutput.text(report, stream));
            }
            String problem = report.problem();
            if (problem != null) {
                throw new SessionFailure(problem, new IOException(problem), stream != null);
            }
            return DONE;
        }
    }
}
