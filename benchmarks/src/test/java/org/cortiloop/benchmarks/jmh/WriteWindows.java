package org.cortiloop.benchmarks.jmh;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.cortiloop.benchmarks.workload.BurgWorkload;
import org.cortiloop.dsp.lanes.Instructions;

/** Writes the windows that R is timed on as text, a channel to a line, for the statsmodels script. */
public final class WriteWindows {
    private WriteWindows() {}

    public static void main(String[] arguments) throws IOException {
        Files.write(
                Path.of(arguments[0]),
                Arrays.stream(new BurgWorkload(false, Instructions.SCALAR).windows())
                        .map(window ->
                                Arrays.stream(window).mapToObj(Double::toString).collect(Collectors.joining(" ")))
                        .toList());
    }
}
