package org.cortiloop.server.motor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.core.Event;
import org.cortiloop.server.core.Loop;
import org.cortiloop.server.protocol.Protocol;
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

    @ParameterizedTest
    @ValueSource(strings = {FEATURES + "feedback: {falseRateAtRest: 0.1}", "paradigm: screening", "paradigm: rest"})
    void stepsAllocateNothing(String yaml) {
        Patients.Take take = Patients.take(0, 1, 100, 100);
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        Loop.Output nowhere = new Loop.Output() {
            @Override
            public void onDecision(Decision decision) {}

            @Override
            public void onEvent(Event event) {}
        };
        try (Loop loop = new Loop(take.layout(), Protocol.parse(yaml).createParadigm(take.layout()), nowhere)) {
            loop.onEvent(Event.command(Event.START));
            // Vectors are boxed until the compiler has got to them.
            Await.value("100 s of steps without allocation", () -> {
                long before = threads.getCurrentThreadAllocatedBytes();
                loop.onFrames(take.values(), 0, 10_000);
                long bytes = threads.getCurrentThreadAllocatedBytes() - before;
                return Optional.of(bytes).filter(allocated -> allocated == 0);
            });
        }
    }
}
