package org.cortiloop.server.live.stimulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cortiloop.server.live.stimulation.LiveStimulationTest.EAGER;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands that judge a stimulation section and touch no device. */
class StimulationCheckTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "amplitudeMa: 2, phaseUs: 200 | amplitudeMa: 8, phaseUs: 400 | Shannon k of 1.9111 is above limits.maxShannonK (1.5); the highest amplitude that the limits allow is 4.982 mA.",
                "maxAmplitudeMa: 8, | | stimulation.limits.maxAmplitudeMa is missing",
                "maxAmplitudeMa: 8 | maxAmplitudeMa: 8, maxShannonK: 2.5 | maxShannonK must be at most 2.4",
                "rateHz: 5 | rateHz: 60 | above the 50 Hz that limits.maxRateHz",
                "loadMs: 20 | loadMS: 20 | p.yaml, line 6: Unknown key 'loadMS'",
                "threshold: 100 | | stimulation.threshold goes with"
            })
    void checkNamesWhatIsWrong(String from, String to, String words) throws IOException {
        Cli.Result result = Cli.run("check", write(EAGER.replace(from, to == null ? "" : to)));
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).hasLineCount(1).contains(words).containsOnlyOnce("p.yaml");
    }

    @Test
    void aFileForMcStimulusPassesTheGuardFirst() throws IOException {
        Path text = folder.resolve("pulse.txt");
        assertThat(Cli.run("stimulus-file", write(EAGER), "--out", text, "--range-ma", 1.6)
                        .err())
                .contains("the stimulator's range");
        Cli.json("stimulus-file", write(EAGER), "--out", text, "--range-ma", 16);
        assertThat(text).content().endsWith("-2000\t200\r\n2000\t200\r\n0\t20\r\n");
    }

    @Test
    void aTrainTooFastForTheAmplifierToMarkIsRefusedIfBlankingReliesOnItsMarkers() throws IOException {
        String fast = EAGER.replace("{driver: simulated, loadMs: 20}", "{driver: stg4008}")
                .replace("phaseUs: 200", "phaseUs: 200, count: 5, trainHz: 400")
                .replace("maxRateHz: 50", "maxRateHz: 500");
        assertThat(Cli.run("check", write(fast)).status()).isZero();
        assertThat(Cli.run("check", write(fast + "  blanking: {marker: R1}\n")).err())
                .contains("At 1000 Hz the amplifier needs 4.0 ms", "every 2.5 ms");
    }

    private Path write(String protocol) throws IOException {
        return Files.writeString(folder.resolve("p.yaml"), protocol);
    }
}
