package org.cortiloop.benchmarks.gate;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.server.settings.NodeParser;
import org.cortiloop.server.settings.SettingsReader;
import org.jspecify.annotations.Nullable;

/**
 * A budgets file.
 *
 * @param kernels by vector width in bits, with 0 for the scalar kernels
 */
record Budgets(
        Map<String, Kernels> kernels,
        @Setting(min = 0) double bytesPerStep,
        @Setting(min = 0) double p99ShareOfStep,
        @Setting(min = 0) double triggerMs,
        @Setting(min = 1) int attempts) {
    /** The first four are times for one channel, as shares of R. The last two are end to end, as multiples of the floor. */
    record Kernels(
            double fit,
            double fitAndSpectrum,
            double lowPassedFit,
            double wholeStep,
            double medianToFloor,
            double p99ToFloor) {}

    static Budgets read(@Nullable Path file) throws IOException {
        if (file != null) {
            return SettingsReader.read(NodeParser.read(file), Budgets.class);
        }
        try (InputStream in = Objects.requireNonNull(Budgets.class.getResourceAsStream("budgets.yaml"))) {
            return SettingsReader.read(
                    NodeParser.parse(new String(in.readAllBytes(), StandardCharsets.UTF_8), null), Budgets.class);
        }
    }

    Kernels forWidth(int bits) {
        Kernels found = kernels.get(Integer.toString(bits));
        if (found == null) {
            throw new InputException(
                    "The budgets have no entry for this machine's vector width; add one under kernels with the key "
                            + bits + ".");
        }
        return found;
    }
}
