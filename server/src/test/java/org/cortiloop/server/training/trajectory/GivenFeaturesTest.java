package org.cortiloop.server.training.trajectory;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Made-up features that follow a hidden drive. FINGER rests while the drive is low, and ARM follows all of it. */
class GivenFeaturesTest {
    private static final int INPUTS = 8, WIDTH = INPUTS + 2, RATE_HZ = 20, SECONDS = 80;

    @TempDir
    Path folder;

    private final float[] values = new float[WIDTH * RATE_HZ * SECONDS];

    @BeforeEach
    void makeSignal() {
        Random random = new Random(5);
        for (int t = 0; t < RATE_HZ * SECONDS; t++) {
            double drive = Math.sin(1.3 * t / RATE_HZ) + Math.sin(3.1 * t / RATE_HZ);
            for (int c = 0; c < INPUTS; c++) {
                values[t * WIDTH + c] = (float) (100 + random.nextGaussian() + (c < 3 ? 3 * drive : 0));
            }
            values[t * WIDTH + INPUTS] = (float) Math.max(0, drive - 0.7);
            values[t * WIDTH + INPUTS + 1] = (float) drive;
        }
    }

    @Test
    void aNetworksOutputIsBentOnlyWhereThatHelps() throws IOException {
        String flags = "--units 30 --bias 0 --input-weight 0.01 --targets ";

        assertThat(train("esn", flags + "ARM").at("/settings/output").asText()).isEqualTo("linear");
        assertThat(train("esn", flags + "FINGER").at("/settings/output").asText())
                .isEqualTo("bent");
        double bent = tested().get("meanCorrelation").asDouble();
        train("esn", flags + "FINGER --output linear");
        assertThat(bent).isGreaterThan(tested().get("meanCorrelation").asDouble() + 0.1);
    }

    @Test
    void aFilterIsLinearUnlessToldOtherwise() throws IOException {
        assertThat(train("wiener", "--targets FINGER").at("/settings/output").asText())
                .isEqualTo("linear");
        assertThat(train("wiener", "--targets FINGER --output bent")
                        .at("/settings/output")
                        .asText())
                .isEqualTo("bent");
    }

    @Test
    void threadsChangeNoBitOfTheModel() throws IOException {
        train("esn", "--units 30 --targets FINGER --threads 1");
        String alone = Files.readString(folder.resolve("model.json"));
        train("esn", "--units 30 --targets FINGER --threads 3");

        assertThat(Files.readString(folder.resolve("model.json"))).isEqualTo(alone);
    }

    @Test
    void featuresThatAllStandStillAreNoSignal() throws IOException {
        train("wiener", "--targets ARM");
        fill(INPUTS - 1, 60, 70, 0);
        assertThat(tested().get("invalidBins").asInt()).isZero();

        fill(INPUTS, 60, 70, 0);
        assertThat(tested().get("invalidBins").asInt()).isEqualTo(9 * RATE_HZ);
    }

    @Test
    void anInputThatHasLeftItsRangeIsNamed() throws IOException {
        train("wiener", "--targets ARM");
        assertThat(tested().get("cautions")).isEmpty();

        fill(1, 50, SECONDS, 1e6f);
        assertThat(tested().at("/cautions/0").asText()).contains("most of the time: LL0.");
    }

    private void fill(int firstInputs, int fromS, int toS, float value) {
        for (int t = fromS * RATE_HZ; t < toS * RATE_HZ; t++) {
            Arrays.fill(values, t * WIDTH, t * WIDTH + firstInputs, value);
        }
    }

    private JsonNode train(String kind, String flags) throws IOException {
        return Cli.json(Stream.concat(
                        Stream.of(
                                "train",
                                kind,
                                write(),
                                "--model",
                                folder.resolve("model.json"),
                                "--inputs",
                                "LL*",
                                "--span",
                                "0:50"),
                        Stream.of(flags.split(" ")))
                .toArray());
    }

    private JsonNode tested() throws IOException {
        return Cli.json("evaluate", folder.resolve("model.json"), write(), "--span", "50:");
    }

    private Path write() throws IOException {
        List<String> names = Stream.concat(
                        IntStream.range(0, INPUTS).mapToObj(c -> "LL" + c), Stream.of("FINGER", "ARM"))
                .toList();
        return Signals.write(
                Files.createTempDirectory(folder, "take").resolve("features.vhdr"),
                ChannelLayout.ofVoltages(names, RATE_HZ),
                values,
                List.of());
    }
}
