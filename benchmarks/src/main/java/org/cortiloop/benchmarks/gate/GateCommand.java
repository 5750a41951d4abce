package org.cortiloop.benchmarks.gate;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.cortiloop.benchmarks.workload.Scenario;
import org.cortiloop.benchmarks.workload.ScenarioOptions;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.server.cli.Subcommand;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code gate} command. */
@Command(name = "gate", description = "Check speed and allocation against budgets, and exit with 1 if one is missed.")
public final class GateCommand extends Subcommand {
    @Mixin
    private ScenarioOptions scenarioOptions;

    @Option(
            names = "--budgets",
            paramLabel = "FILE",
            description = "Budgets that replace the project's own, key by key.")
    private @Nullable Path budgetsFile;

    @Option(names = "--junit", paramLabel = "FILE", description = "Write the checks as JUnit XML.")
    private @Nullable Path junitFile;

    @Option(
            names = "--port",
            paramLabel = "N",
            defaultValue = "0",
            description = "Serve the measured server's pages here.")
    private int port;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Scenario scenario = scenarioOptions.scenario();
        Gate gate = new Gate(scenario, Budgets.read(budgetsFile), this::warn);
        int bits = Instructions.best().bits();
        warn("Gate for " + scenario.describe() + ", with " + (bits == 0 ? "scalar" : bits + "-bit") + " kernels.");
        List<Check> checks = gate.run(port);
        if (junitFile != null) {
            JunitReport.write(junitFile, checks);
        }
        boolean passed = checks.stream().allMatch(Check::passed);
        result(
                Map.of("passed", passed, "vectorBits", bits, "checks", checks),
                checks.stream()
                        .map(Check::line)
                        .collect(Collectors.joining("\n", "", passed ? "\nThe gate holds." : "\nThe gate FAILED.")));
        return passed ? DONE : FAILED;
    }
}
