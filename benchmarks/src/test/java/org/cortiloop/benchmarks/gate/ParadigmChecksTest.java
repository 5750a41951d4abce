package org.cortiloop.benchmarks.gate;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.benchmarks.workload.StepWorkload;
import org.example.lamp.LampPlugin;
import org.junit.jupiter.api.Test;

class ParadigmChecksTest {
    @Test
    void aDecoderThatLearnsAllocatesNothingThroughItsSolves() throws Exception {
        List<Check> checks = new ArrayList<>();
        ParadigmChecks.forEach("motor-feedback, learning"::equals, (name, scenario) -> {
            try (StepWorkload steps = new StepWorkload(scenario)) {
                // Into the third trial, however slow the machine is.
                IntStream.range(0, 400).forEach(step -> steps.step());
                checks.addAll(ParadigmChecks.measure(name, scenario, steps, Budgets.read(null)));
            }
        });
        System.out.println(checks);
        assertThat(checks)
                .filteredOn(check -> !check.name().endsWith("p99"))
                .hasSize(2)
                .allMatch(Check::passed);
    }

    @Test
    void theGateTakesInAPluginsParadigmAndClassifier() throws Exception {
        Thread thread = Thread.currentThread();
        ClassLoader usual = thread.getContextClassLoader();
        List<String> checks = new ArrayList<>();
        try (URLClassLoader withPlugin =
                new URLClassLoader(new URL[] {LampPlugin.registration().toUri().toURL()}, usual)) {
            thread.setContextClassLoader(withPlugin);
            ParadigmChecks.forEach(name -> name.matches("lamp|left-right, quietness"), (name, scenario) -> {
                try (StepWorkload steps = new StepWorkload(scenario)) {
                    ParadigmChecks.measure(name, scenario, steps, Budgets.read(null))
                            .forEach(check -> checks.add(check.name()));
                }
            });
        } finally {
            thread.setContextClassLoader(usual);
        }

        assertThat(checks).contains("lamp: allocation", "lamp: p99", "left-right, quietness: p99");
    }
}
