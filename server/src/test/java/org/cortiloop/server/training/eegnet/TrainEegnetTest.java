package org.cortiloop.server.training.eegnet;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Models;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrainEegnetTest {
    @TempDir
    static Path folder;

    private static Path planted;

    @BeforeAll
    static void record() throws IOException {
        planted = Planted.write(folder, "planted", Planted.frames(20, trial -> 22, 1));
    }

    private static JsonNode train(Path recording, String model, Object... flags) {
        return Cli.json(Stream.concat(
                        Stream.of("train", "eegnet", recording, "--model", folder.resolve(model)), Stream.of(flags))
                .toArray());
    }

    @Test
    void tellsLeftFromRightInARealRunThatItNeverSaw() {
        JsonNode trained = train(
                Prerequisites.shared("data/motor/S007R03.edf"),
                "real.json",
                "--class",
                "left=T1",
                "--class",
                "right=T2",
                "--folds",
                2);
        JsonNode tested =
                Cli.json("evaluate", folder.resolve("real.json"), Prerequisites.shared("data/motor/S007R07.edf"));

        assertThat(trained.get("bandHz").toString()).isEqualTo("[5.0,70.0]");
        assertThat(tested.get("aboveChance").asBoolean()).isTrue();
        assertThat(tested.get("accuracy").asDouble()).isGreaterThan(0.65);
    }

    @Test
    void neitherThreadsNorFoldsChangeTheModelButTheSeedDoes() throws IOException {
        JsonNode one = train(planted, "one.json", "--epochs", 3, "--folds", 3, "--threads", 1);
        JsonNode four = train(planted, "four.json", "--epochs", 3, "--folds", 3, "--threads", 4);
        train(planted, "two.json", "--epochs", 3, "--folds", 2);
        train(planted, "seeded.json", "--epochs", 3, "--folds", 2, "--seed", 2);

        assertThat(four.get("loss")).isEqualTo(one.get("loss"));
        assertThat(Files.readString(folder.resolve("one.json")))
                .isEqualTo(Files.readString(folder.resolve("four.json")))
                .isEqualTo(Files.readString(folder.resolve("two.json")))
                .isNotEqualTo(Files.readString(folder.resolve("seeded.json")));
    }

    @Test
    void thePapersScoreIsOptimisticWhereOnlyTheTrialsDifferButTheHeadlineIsNot() throws IOException {
        double validation = 0;
        double heldOut = 0;
        for (int seed = 1; seed <= 4; seed++) {
            JsonNode result = train(
                    unrelatedTrials(seed),
                    "unrelated.json",
                    "--preset",
                    "paper",
                    "--folds",
                    4,
                    "--epochs",
                    40,
                    "--validation",
                    4);
            assertThat(result.get("parameters").asInt()).isEqualTo(1490);
            validation += result.get("validationAccuracy").asDouble() / 4;
            heldOut += result.get("accuracy").asDouble() / 4;
        }

        assertThat(validation).isGreaterThan(0.7);
        assertThat(heldOut).isLessThan(0.65);
    }

    /** Each trial has a rhythm of its own, which says nothing of its class but can be learnt by heart. */
    private static Path unrelatedTrials(long seed) throws IOException {
        Random random = new Random(seed);
        float[] frames = Signals.noise(Planted.LAYOUT, 16 * Planted.TRIAL_SAMPLES, 1);
        for (int trial = 0; trial < 16; trial++) {
            double radians = 0.2 + random.nextDouble();
            double[] gains = random.doubles(6, -40, 40).toArray();
            for (int i = 0; i < 6 * Planted.TRIAL_SAMPLES; i++) {
                frames[6 * trial * Planted.TRIAL_SAMPLES + i] +=
                        (float) (gains[i % 6] * StrictMath.sin(radians * Math.floorDiv(i, 6)));
            }
        }
        return Planted.write(folder, "unrelated" + seed, frames);
    }

    @Test
    void theBandDecidesWhatCanBeLearntAndResultsAreSplitBySetting() {
        JsonNode beta = train(planted, "beta.json", "--band-hz", "beta", "--epochs", 30, "--folds", 2);
        JsonNode theta = train(planted, "theta.json", "--band-hz", "theta", "--epochs", 30, "--folds", 2);

        assertThat(beta.at("/groups/off/accuracy").asDouble()).isGreaterThan(0.9);
        assertThat(beta.at("/groups/2 mA/accuracy").asDouble()).isGreaterThan(0.9);
        assertThat(theta.get("aboveChance").asBoolean()).isFalse();
    }

    @Test
    void mendingMakesUseOfARecordingWithDropOutsAndTheModelRemembersIt() throws IOException {
        float[] frames = Planted.frames(12, trial -> 22, 1);
        for (int t = 100; t < frames.length / 6; t += 200) {
            Arrays.fill(frames, 6 * t, 6 * t + 30, Float.NaN);
        }
        Path holed = Planted.write(folder, "holed", frames);

        assertThat(Cli.run("train", "eegnet", holed, "--model", folder.resolve("holed.json"))
                        .err())
                .contains("0 hold a whole window", "--mend");
        assertThat(train(holed, "holed.json", "--mend", "--epochs", 2, "--folds", 2)
                        .get("invalidSteps")
                        .asInt())
                .as("only while the notch settles at the start")
                .isEqualTo(33);
        Cli.Result scored = Cli.run("evaluate", folder.resolve("holed.json"), holed);
        assertThat(scored.status()).isZero();
        assertThat(scored.err()).contains("270 dead samples were dropped, 54 holes");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --band-hz 30:8        | --band-hz must be
            --band-hz 5:160       | must lie below 150 Hz
            --notch-hz 200     | --notch-hz must be
            --folds 1          | --folds must lie between 2
            --epochs 0         | --epochs must lie between 1
            --dropout NaN      | --dropout must lie
            --kernel 301       | between 1 and 300
            --window-ms 100    | holds 30 samples
            --threads 0        | --threads must lie
            --validation 100   | lower --validation
            """)
    void badFlagsAreRefusedByName(String flags, String words) {
        Path model = folder.resolve("never.json");
        Cli.Result result =
                Cli.run("train", "eegnet", planted, "--model", model, flags.split(" ")[0], flags.split(" ")[1]);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(words);
        assertThat(model).doesNotExist();
    }

    @Test
    void aModelWhoseWeightsDoNotFitIsRefused() throws IOException {
        train(planted, "whole.json", "--epochs", 1, "--folds", 2);
        Path damaged = Files.writeString(
                folder.resolve("damaged.json"),
                Models.withoutChecksum(folder.resolve("whole.json")).replace("\"dense\":[", "\"dense\":[1,"));

        assertThat(Cli.run("evaluate", damaged, planted).err()).contains("incomplete or damaged");
    }
}
