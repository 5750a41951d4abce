package org.cortiloop.server.training.trajectory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Finger flexion from ECoG: the first 200 s train, and the rest tests. */
class RealMovementTest {
    @TempDir
    Path folder;

    private static Path subject(int number) {
        return Prerequisites.shared("data/trajectory/fingerflex_sub" + number + "_features.vhdr");
    }

    private JsonNode trainAndTest(String kind, int subject, String flags) {
        Path model = folder.resolve("model.json");
        String words = "--targets THUMB,INDEX,MIDDLE,RING,LITTLE --span 0:200 " + flags;
        Cli.json(Stream.concat(
                        Stream.of("train", kind, subject(subject), "--model", model), Stream.of(words.split(" +")))
                .toArray());
        JsonNode scores = Cli.json("evaluate", model, subject(subject), "--span", "200:");
        assertThat(scores.get("bins").asInt()).isEqualTo(1995);
        assertThat(scores.get("cautions")).isEmpty();
        return scores;
    }

    /** The figures are NumPy's, from the data's description. */
    @ParameterizedTest
    @CsvSource({
        "1, 10, 0, 0.339 0.407 0.028 0.452 0.088",
        "1, 10, 10000, 0.464 0.510 0.057 0.531 0.129",
        "3, 25, 10000, 0.629 0.230 0.356 0.502 0.543"
    })
    void thePlainWienerFilterMatchesTheReference(int subject, int taps, int ridge, String fingers) {
        JsonNode scores = trainAndTest(
                "wiener", subject, "--inputs LL* --preset plain --discard-s 5 --taps " + taps + " --ridge " + ridge);

        assertThat(scores.get("targets").findValues("correlation").stream()
                        .mapToDouble(JsonNode::asDouble)
                        .toArray())
                .containsExactly(
                        Stream.of(fingers.split(" "))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(0.0006));
    }

    @ParameterizedTest
    @CsvSource({"wiener, 1, 0.32", "wiener, 3, 0.43", "esn, 1, 0.29", "esn, 3, 0.45"})
    void theDefaultsDoAtLeastAsWellAsTheReference(String kind, int subject, double least) {
        assertThat(trainAndTest(kind, subject, "--inputs LL*")
                        .get("meanCorrelation")
                        .asDouble())
                .isGreaterThan(least);
    }

    /** Given only the random weights, NumPy runs the paper's equation, fits the readout and scores the windows. */
    @Test
    void aLeakyNetworkAgreesWithNumPy() {
        JsonNode scores = trainAndTest(
                "esn",
                3,
                "--inputs LL* --preset plain --units 80 --mu 0.5 --c 0.4 --a 1.5 --input-weight 0.02 --ridge 10");

        String printed = Prerequisites.python("numpy", """
                import sys, json, numpy as np
                net = json.load(open(sys.argv[1]))['model']['mappings'][0]['reservoir']
                data = np.fromfile(sys.argv[2][:-4] + 'eeg', '<f4').reshape(-1, 197).astype(float)
                u, y = np.log10(data[:, :64]), data[:, -5:]
                u = (u - u[:4000].mean(0)) / u[:4000].std(0)
                w = np.zeros((80, 80))
                for unit, (sources, weights) in enumerate(zip(net['sources'], net['weights'])):
                    w[unit, sources] = 0.9 * np.float32(weights).astype(float)
                w_in = 0.02 * np.array([[1 if sign == '+' else -1 for sign in row] for row in net['inputSigns']])
                x, states = np.zeros(80), []
                for drive in u @ w_in:
                    x = (1 - 0.5 * 0.4 * 1.5) * x + 0.5 * 0.4 * np.tanh(drive + w @ x)
                    states.append(x)
                s = np.array(states) - np.mean(states[20:4000], 0)
                d = s[4000:] @ np.linalg.solve(s[20:4000].T @ s[20:4000] + 10 * np.eye(80), s[20:4000].T @ y[20:4000])
                windows = [np.corrcoef(d[k:k + 100, 0], y[4000 + k:4100 + k, 0])[0, 1] for k in range(0, 1995, 100)]
                print(np.corrcoef(d[:, 0], y[4000:, 0])[0, 1], np.mean(windows), np.std(windows, ddof=1))
                """, folder.resolve("model.json"), subject(3));

        JsonNode thumb = scores.at("/targets/0");
        assertThat(Stream.of("correlation", "windowMean", "windowDeviation")
                        .mapToDouble(key -> thumb.get(key).asDouble())
                        .toArray())
                .containsExactly(
                        Stream.of(printed.strip().split(" "))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(1e-7));
    }

    @Test
    void rawSignalOfAnySizeGivesThePapersTable() throws IOException {
        Path grip = Prerequisites.shared("data/trajectory/sub-testsub_ses-EphysMedOff_task-gripforce_run-0_ieeg.vhdr");
        Path report = folder.resolve("grip.html");

        JsonNode trained = Cli.json(
                "train",
                "wiener",
                grip,
                "--inputs",
                "ecog*",
                "--targets",
                "MOV_RIGHT",
                "--model",
                folder.resolve("grip-model.json"),
                "--report",
                report);

        assertThat(trained.get("table").findValuesAsText("band"))
                .containsExactly("1-60 Hz", "60-100 Hz", "100-300 Hz", "300-491 Hz", "all");
        // Three grips are too few to judge a decoder by, so this only asks that no bin is lost to their size.
        assertThat(trained.get("bins").asInt()).isEqualTo(190 - 3 - 24);
        assertThat(Files.readString(report))
                .contains("300-491 Hz", "MOV_RIGHT / 1e6", "<svg")
                .doesNotContain("SIMULATED");
    }
}
