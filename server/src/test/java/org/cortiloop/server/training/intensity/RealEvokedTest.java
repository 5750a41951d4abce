package org.cortiloop.server.training.intensity;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hippocampal slices: trained on six currents, and tested on the five between them. */
class RealEvokedTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"leave-intensity-out, 26", "span-bound, 40"})
    void decodesCurrentsThatTrainingNeverSaw(String tuning, double mostUa) throws IOException {
        Path model = folder.resolve("slice.model");
        double[] errors;
        try (Stream<Path> files = Files.list(Prerequisites.shared("data/evoked"))) {
            errors = files.filter(file -> file.toString().endsWith(".vhdr"))
                    .sorted()
                    .mapToDouble(file -> {
                        Cli.json(
                                "train",
                                "intensity",
                                file,
                                "--model",
                                model,
                                "--intensities=25,75,150,250,400,600",
                                "--window-ms=2:17",
                                "--tuning=" + tuning);
                        JsonNode score = Cli.json("evaluate", model, file, "--intensities=50,100,200,300,500");
                        assertThat(score.get("sweeps").asInt()).isEqualTo(15);
                        return score.get("rmse").asDouble();
                    })
                    .toArray();
        }
        System.out.printf(Locale.ROOT, "Median RMSE by %s: %.1f uA%n", tuning, Descriptive.median(errors));
        assertThat(errors).hasSize(18);
        assertThat(Descriptive.median(errors)).isLessThanOrEqualTo(mostUa);
    }
}
