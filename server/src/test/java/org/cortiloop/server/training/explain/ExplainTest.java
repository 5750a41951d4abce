package org.cortiloop.server.training.explain;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.training.eegnet.Planted;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExplainTest {
    @TempDir
    static Path folder;

    private static Path theta;

    @BeforeAll
    static void trainOnTheta() throws IOException {
        theta = train("eegnet", "theta", trial -> 6);
    }

    private static Path train(String kind, String name, IntToDoubleFunction hzOfTrial) throws IOException {
        Path model = folder.resolve(name + ".json");
        List<Object> command = new ArrayList<>(List.of(
                "train",
                kind,
                Planted.write(folder, name, Planted.frames(32, hzOfTrial, 1)),
                "--model",
                model,
                "--channels",
                "all"));
        command.addAll(kind.equals("eegnet") ? List.of("--epochs", "40", "--folds", "2") : List.of());
        Cli.json(command.toArray());
        return model;
    }

    private static Path other(String name, IntToDoubleFunction hzOfTrial) throws IOException {
        return Planted.write(folder, "other-" + name, Planted.frames(16, hzOfTrial, 2));
    }

    private static double accuracy(JsonNode result, String sweep, double hz) {
        for (JsonNode point : result.get(sweep)) {
            if (point.get("hz").asDouble() == hz) {
                return point.get("accuracy").asDouble();
            }
        }
        throw new AssertionError(sweep + " has no point at " + hz);
    }

    private static void assertFinds(JsonNode result, double hz) {
        assertThat(result.at("/best/hz").asDouble()).isEqualTo(hz);
        assertThat(result.at("/best/accuracy").asDouble()).isGreaterThan(0.9);
        assertThat(accuracy(result, "bandPass", hz)).isGreaterThan(0.9);
        assertThat(accuracy(result, "bandPass", 12)).as("the decoy").isLessThan(0.7);
        assertThat(accuracy(result, "lowPass", hz - 2)).isLessThan(0.7);
        assertThat(accuracy(result, "lowPass", hz + 2)).isGreaterThan(0.9);
    }

    @Test
    void findsAPlantedThetaBandAndPlotsIt() throws IOException {
        Path recording = other("theta", trial -> 6);
        Path report = folder.resolve("report.html");

        JsonNode result = Cli.json("explain", theta, recording, "--to-hz", 26, "--report", report, "--threads", 3);

        assertFinds(result, 6);
        assertThat(result.at("/unfiltered/loss"))
                .isEqualTo(Cli.json("evaluate", theta, recording).get("loss"));
        assertThat(Files.readString(report).split("<svg")).hasSize(1 + 12);
        assertThat(Files.readAllLines(folder.resolve("report.csv"))).hasSize(1 + 3 * 3 * 12);
        assertThat(Cli.json("explain", theta, recording, "--to-hz", 8, "--threads", 1)
                        .at("/amidScrambled/2"))
                .isEqualTo(result.at("/amidScrambled/2"));
    }

    @Test
    void findsAPlantedBetaBand() throws IOException {
        assertFinds(
                Cli.json("explain", train("eegnet", "beta", trial -> 22), other("beta", trial -> 22), "--to-hz", 26),
                22);
    }

    @ParameterizedTest
    @ValueSource(strings = {"lda", "tangent"})
    void findsTheBandOfOtherClassifiers(String kind) throws IOException {
        JsonNode result = Cli.json(
                "explain", train(kind, kind, trial -> 22), other(kind, trial -> 22), "--to-hz", 28, "--step-hz", 4);

        assertThat(result.at("/best/hz").asDouble()).isEqualTo(22);
        assertThat(result.at("/best/accuracy").asDouble()).isGreaterThan(0.8);
    }

    @Test
    void findsEachSettingsOwnBand() throws IOException {
        Path model = train("eegnet", "both", trial -> trial < 16 ? 6 : 22);

        JsonNode result =
                Cli.json("explain", model, other("both", trial -> trial < 8 ? 6 : 22), "--to-hz", 28, "--step-hz", 4);

        assertThat(result.at("/groups/off/best/hz").asDouble()).isEqualTo(6);
        assertThat(result.at("/groups/2 mA/best/hz").asDouble()).isEqualTo(22);
    }

    @Test
    void badInputStaysInvalidAndTrialsCutApartByItAreStillScrambledTogether() throws IOException {
        float[] frames = Planted.frames(16, trial -> 6, 2);
        for (int trial = 0; trial < 16; trial++) {
            frames[(trial * Planted.TRIAL_SAMPLES + 10) * 6 + 1] = Float.NaN;
        }
        Arrays.fill(frames, 6 * 1300, 6 * 1400, 5000);

        JsonNode result =
                Cli.json("explain", theta, Planted.write(folder, "cut", frames), "--to-hz", 20, "--step-hz", 4);

        assertThat(result.at("/best/hz").asDouble()).isEqualTo(6);
        assertThat(accuracy(result, "amidScrambled", 18)).isLessThan(0.7);
        assertThat(result.at("/best/steps").asInt())
                .isEqualTo(result.at("/unfiltered/steps").asInt())
                .isLessThan(16 * 50);
    }

    @Test
    void namesNoBandWhenTheModelIsAtChance() throws IOException {
        Cli.Result result = Cli.run("explain", theta, other("nothing", trial -> 0), "--to-hz", 6);

        assertThat(result.out()).contains("NOT shown to tell right from left").doesNotContain("gets most", "best is");
    }

    @Test
    void refusesSweepsBeyondHalfTheRate() throws IOException {
        Cli.Result result = Cli.run("explain", theta, folder.resolve("theta.vhdr"), "--to-hz", 151);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("half the model's rate, 150 Hz");
    }
}
