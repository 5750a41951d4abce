package org.cortiloop.server.cli.doctor;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.server.cli.Ports;
import org.cortiloop.server.cli.Subcommand;
import org.cortiloop.server.cli.doctor.Finding.Status;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The {@code doctor} command. */
@Command(name = "doctor", description = "Check Java, timers, disk, ports and vendor libraries, touching no device.")
public final class DoctorCommand extends Subcommand {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Where sessions will go. Default: the working directory.")
    private Path data = Path.of("");

    @Option(
            names = "--port",
            paramLabel = "N",
            defaultValue = "8420",
            description = "The console's port. Default: ${DEFAULT-VALUE}.")
    private int port;

    @Option(names = "--strict", description = "Exit with 1 on a warning too.")
    private boolean strict;

    @Override
    public Integer call() {
        Ports.checked("--port", port);
        List<Finding> findings = new ArrayList<>(JavaChecks.all());
        findings.add(TimerCheck.measure());
        findings.addAll(DiskChecks.of(data));
        findings.add(PortChecks.console(port));
        findings.add(PortChecks.serial());
        findings.addAll(DeviceChecks.all());

        Status worst = findings.stream()
                .map(Finding::status)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        boolean passed = worst.compareTo(strict ? Status.WARNING : Status.PROBLEM) < 0;
        String verdict = switch (worst) {
            case OK, NOTE -> "This machine is fit for a session. 'cortiloop probe PROTOCOL' tries the amplifier.";
            case WARNING -> "Sessions can run, but see the warnings.";
            case PROBLEM -> "No session can be recorded until the problem is mended.";
        };
        result(
                new TreeMap<>(Map.of(
                        "passed", passed, "vectorBits", Instructions.best().bits(), "checks", findings)),
                findings.stream().map(Finding::describe).collect(Collectors.joining("\n", "", "\n\n" + verdict)));
        return passed ? DONE : FAILED;
    }
}
