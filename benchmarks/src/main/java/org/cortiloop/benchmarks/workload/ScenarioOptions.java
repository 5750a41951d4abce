package org.cortiloop.benchmarks.workload;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose a {@link Scenario}. */
public final class ScenarioOptions {
    @Option(names = "--protocol", paramLabel = "FILE", description = "Default: two bands on every channel.")
    private @Nullable Path protocol;

    @Option(names = "--channels", paramLabel = "N", description = "Default: 96.")
    private @Nullable Integer channels;

    @Option(
            names = "--rate",
            paramLabel = "HZ",
            description = "Default: 1000. Without a protocol, higher rates are decimated to 1000.")
    private @Nullable Double rateHz;

    public Scenario scenario() {
        return Scenario.of(protocol, channels, rateHz);
    }
}
