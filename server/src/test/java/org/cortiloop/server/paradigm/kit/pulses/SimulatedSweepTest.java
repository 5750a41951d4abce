package org.cortiloop.server.paradigm.kit.pulses;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.TroubleSettings;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The paper's experiment on the simulated patient, at a fifth of its length and rate. */
class SimulatedSweepTest {
    private static final PatientSettings PATIENT = PatientSettings.of(64, 0, 3);
    private static final List<String> NEAR = List.of("G28", "G35", "G37", "G44", "G27", "G45");
    private static final List<String> FAR = List.of("G1", "G8", "G40", "G64");

    @TempDir
    static Path folder;

    private static Path sweep;
    private static Path model;

    @BeforeAll
    static void sweepAndTrain() throws IOException {
        sweep = folder.resolve("sweep");
        model = folder.resolve("sweep.model");
        Bench bench =
                new Bench("paradigm: intensity-sweep\nsweep: {repeats: 20}\n" + Bench.STIMULATION, PATIENT, sweep);
        bench.lateBlocks = 1;
        bench.runToEnd();
        String channels = String.join(",", NEAR) + "," + String.join(",", FAR);
        Cli.json("train", "intensity", sweep, "--model", model, "--intensities=1,3,5,8", "--channels", channels);
    }

    @Test
    void nearChannelsDecodeUnseenIntensitiesAndThoseWithNoResponseFail() {
        JsonNode score = Cli.json("evaluate", model, sweep, "--intensities=2,4,6,7");

        assertThat(score.get("unit").asText()).isEqualTo("mA");
        assertThat(score.get("simulated").asBoolean()).isTrue();
        assertThat(score.get("rmse").asDouble()).isLessThan(1);
        assertThat(score.get("channels")).hasSize(10).allSatisfy(channel -> {
            boolean near = NEAR.contains(channel.get("channel").asText());
            assertThat(channel.get("rmse").asDouble() < 1).as("%s", channel).isEqualTo(near);
            assertThat(channel.get("passes").asBoolean()).isEqualTo(near);
            assertThat(channel.get("responds").asBoolean()).isEqualTo(near);
        });
    }

    @Test
    void aModelHoldsItsTargetOnALessExcitableDayAndTheSessionVerifiesWithoutIt() throws IOException {
        Path own = Files.copy(model, folder.resolve("own.model"));
        Path session = folder.resolve("hold");
        PatientSettings tired =
                new PatientSettings("grid", 64, 1000, 0, 300, 50, 2000, 0.7, 0, 4, 1, TroubleSettings.NONE, 0);
        String hold = "paradigm: response-hold\nhold: {targetMa: 4, pulses: 40, model: '" + own + "'}\n";
        List<Double> givenMa = new Bench(hold + Bench.STIMULATION, tired, session).runToEnd().givenMa;
        Files.delete(own);

        assertThat(givenMa.subList(0, 2)).containsExactly(4.0, 4.2);
        assertThat(0.7
                        * givenMa.stream()
                                .skip(20)
                                .mapToDouble(ma -> ma)
                                .average()
                                .orElseThrow())
                .isCloseTo(4, withinPercentage(10));
        Path moved = Files.move(session, folder.resolve("moved"));
        assertThat(Cli.json("verify", moved).get("identical").asBoolean()).isTrue();
    }
}
