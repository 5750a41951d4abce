package org.cortiloop.benchmarks.gate;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.server.engine.settings.Node;
import org.cortiloop.server.engine.settings.NodeParser;
import org.cortiloop.server.engine.settings.SettingsReader;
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

    /** What the file leaves out stays as in the project's own. */
    static Budgets read(@Nullable Path file) throws IOException {
        try (InputStream in = Objects.requireNonNull(Budgets.class.getResourceAsStream("budgets.yaml"))) {
            Node own = NodeParser.parse(new String(in.readAllBytes(), StandardCharsets.UTF_8), null);
            return SettingsReader.read(file == null ? own : overlay(own, NodeParser.read(file)), Budgets.class);
        }
    }

    private static Node overlay(Node own, Node given) {
        if (!(own.value() instanceof Map)) {
            return given;
        }
        Map<String, Node> entries = new LinkedHashMap<>(own.entries());
        given.entries().forEach((key, child) -> entries.merge(key, child, Budgets::overlay));
        return new Node(given.file(), given.line(), given.key(), entries);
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
