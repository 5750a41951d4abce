package org.cortiloop.server.paradigm.motor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Patients;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RestCalibrationTest {
    private static final String FEATURES =
            "features: {channels: [G36, G37], bandsHz: [[18, 22]]}\ntrials: {count: 1000}\n";

    @TempDir
    Path folder;

    /** Returns the session's part of its own report. */
    private JsonNode replay(Path recording, String feedback, String name) throws IOException {
        Path protocol = Files.writeString(folder.resolve(name + ".yaml"), FEATURES + "feedback: " + feedback);
        Cli.json("replay", recording, "--protocol", protocol, "--out", folder.resolve(name));
        return new ObjectMapper()
                .readTree(folder.resolve(name).resolve("report.json").toFile())
                .at("/sessions/0");
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void tenPercentIsWhatARestingPatientGets(long seed) throws IOException {
        Path resting = Patients.take(0, seed, 200, 360).write(folder.resolve("resting.vhdr"));
        assertThat(replay(resting, "{}", "plain").get("restIntent").asDouble()).isBetween(0.38, 0.62);
        assertThat(replay(resting, "{falseRateAtRest: 0.1}", "strict")
                        .get("restIntent")
                        .asDouble())
                .isBetween(0.05, 0.15);
        assertThat(Cli.json("verify", folder.resolve("strict")).get("identical").asBoolean())
                .isTrue();
    }

    @Test
    void aRestRecordingOfAnotherGainSetsTheThresholdAndIsNotNeededAgain() throws IOException {
        Patients.Take baseline =
                Patients.take(0, 4, 200, 240).scale(35, 0, 240, 3).scale(36, 0, 240, 3);
        Path file = baseline.write(folder.resolve("baseline.vhdr"));
        Path resting = Patients.take(0, 5, 200, 360).write(folder.resolve("resting.vhdr"));
        assertThat(replay(resting, "{falseRateAtRest: 0.1, restRecording: baseline.vhdr}", "s")
                        .get("restIntent")
                        .asDouble())
                .isBetween(0.05, 0.15);
        Files.delete(file);
        assertThat(folder.resolve("s/protocol.yaml")).content().contains("restThresholdSd");
        assertThat(Cli.json("verify", folder.resolve("s")).get("identical").asBoolean())
                .isTrue();
        assertThat(Cli.run("check", folder.resolve("s.yaml")).err())
                .contains("feedback.restRecording", "baseline.vhdr");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{falseRateAtRest: 10}", "{falseRateAtRest: 0}", "{restRecording: rest.edf}"})
    void senselessSettingsAreRefused(String feedback) {
        assertThatThrownBy(() -> Protocol.parse(FEATURES + "feedback: " + feedback))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("falseRateAtRest");
    }

    /** In a JVM of its own with no vectors, which are boxed until the compiler gets to them. */
    @Test
    void stepsAllocateNothing() throws IOException, InterruptedException {
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        AllocatedBytes.class.getName(),
                        FEATURES + "feedback: {falseRateAtRest: 0.1}",
                        "paradigm: screening",
                        "paradigm: rest")
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        assertThat(new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8).lines())
                .containsExactly("0", "0", "0");
        assertThat(child.waitFor()).isZero();
    }
}
