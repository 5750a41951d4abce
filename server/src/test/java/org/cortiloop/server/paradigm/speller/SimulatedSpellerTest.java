package org.cortiloop.server.paradigm.speller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.SpellingPatientModel;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.practice.Practice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Summary;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SimulatedSpellerTest {
    private Path folder;
    private Path calibration;
    private Path model;

    @BeforeAll
    void calibrate(@TempDir Path temporary) throws IOException {
        folder = temporary;
        calibration = folder.resolve("calibration");
        model = folder.resolve("model.json");
        Summary summary = Practice.run(
                Protocol.parse("paradigm: p300-speller\nspeller: {text: brain wave, repetitions: 8}"),
                patient(0.8, 1),
                600,
                calibration);
        assertThat(summary.results()).containsEntry("countedFlashes", 960L).containsEntry("selections", List.of());
        JsonNode trained = Cli.json("train", "p300", calibration, "--model", model);
        assertThat(trained.get("expectedText").asText()).isEqualTo("BRAIN WAVE");
        assertThat(trained.get("auc").asDouble()).isBetween(0.8, 0.97);
    }

    @Test
    void thePatientCopiesAWordAndTheSessionReplaysToTheBit() throws IOException {
        Path session = folder.resolve("copy");
        Map<String, Object> live = Practice.run(
                        protocol("text: HELLO, stopWhenSure: 0.999"), patient(0.8, 2), 600, session)
                .results();

        assertThat(live).containsEntry("text", "HELLO").containsEntry("accuracy", 1.0);
        assertThat((Double) live.get("repetitions")).isBetween(2.0, 12.0);
        assertThat(Cli.json("verify", session).get("identical").asBoolean()).isTrue();
        assertThat(Cli.json("replay", session).get("selections").toString()).isEqualTo("[8,5,12,12,15]");
        assertThat(Cli.json("evaluate", model, session).get("text").asText()).isEqualTo("HELLO");
    }

    @Test
    void aCalibrationAndItsExportReplayUnderAModel() throws IOException {
        Path protocol = Files.writeString(
                folder.resolve("live.yaml"), "paradigm: p300-speller\nclassifier: {model: model.json}");
        Path edf = folder.resolve("calibration.edf");
        Path replayed = folder.resolve("replayed");
        Cli.json("export", calibration, "--to", "edf", "--out", edf);

        for (Path recording : List.of(calibration, edf)) {
            assertThat(Cli.json("replay", recording, "--protocol", protocol)
                            .get("text")
                            .asText())
                    .isEqualTo("BRAIN WAVE");
        }
        assertThat(Cli.json("train", "p300", edf, "--model", folder.resolve("edf.json"))
                        .get("expectedText")
                        .asText())
                .isEqualTo("BRAIN WAVE");
        Cli.json("replay", calibration, "--protocol", protocol, "--out", replayed);
        assertThat(Cli.json("verify", replayed).get("identical").asBoolean()).isTrue();
        assertThat(Cli.json("evaluate", model, replayed).get("countedFlashes").asInt())
                .isEqualTo(960);
    }

    @Test
    void inFreeSpellingErrorsAreCorrectedWithBackspace() throws IOException {
        Map<String, Object> results = Practice.run(
                        protocol("mode: free, intended: 'I AM THIRSTY, THANK YOU', repetitions: 3"),
                        patient(1, 3),
                        3000,
                        null)
                .results();

        assertThat(results).containsEntry("text", "I AM THIRSTY, THANK YOU");
        assertThat(((List<?>) results.get("selections")).contains(36)).isTrue();
    }

    @Test
    void withNoSkillThePatientIsAtChanceAndAModelOfThatIsNeverSure() throws IOException {
        Path session = folder.resolve("unskilled");
        String text = "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG";
        Map<String, Object> results = Practice.run(
                        protocol("repetitions: 3, text: " + text), patient(0, 4), 3000, session)
                .results();
        Cli.Result trained = Cli.run("train", "p300", session, "--model", folder.resolve("chance.json"), "--json");

        // Of 43 letters, chance gets five or more right once in 140 times.
        assertThat((Double) results.get("accuracy")).isLessThan(5.0 / 43);
        assertThat(trained.json().get("auc").asDouble()).isCloseTo(0.5, within(0.05));
        assertThat(trained.json().at("/stoppingEarly/repetitions").asDouble()).isEqualTo(3);
        assertThat(trained.err()).contains("no better than chance");
    }

    @Test
    void stoppingWhenSureErrsAboutAsSeldomAsItClaims() throws IOException {
        Map<String, Object> results = Practice.run(
                        protocol("repetitions: 40, stopWhenSure: 0.95, beforeS: 0, afterS: 0, text: "
                                + "SPELLING".repeat(25)),
                        patient(0.8, 12),
                        10_000,
                        null)
                .results();

        assertThat(results).containsEntry("trials", 200);
        assertThat((Double) results.get("accuracy")).isBetween(0.92, 0.999);
    }

    @Test
    void epochsAreCutWhereFlashesWereDrawn() throws IOException {
        Stage stage = new Stage(protocol("text: LATE, repetitions: 8"), patient(0.8, 5));
        stage.lateSamples = id -> 30 + 7 * id % 40;
        stage.run(200);

        assertThat(stage.results()).containsEntry("text", "LATE");
        assertThat(stage.markedOnsets)
                .isEqualTo(stage.drawnOnsets.stream().sorted().toList());
        assertThat(stage.warnings).isEmpty();
    }

    @Test
    void aFewUndrawnFlashesDoNotCountAndAreWarnedOf() throws IOException {
        Stage stage = new Stage(protocol("text: OK"), patient(0.8, 6));
        stage.lateSamples = id -> id % 5 == 0 ? Stage.NEVER : 0;
        stage.run(200);

        assertThat(stage.results()).containsEntry("text", "OK").containsEntry("lostFlashes", 72L);
        assertThat(stage.warnings).hasSize(2).allMatch(warning -> warning.contains("screen did not draw 36"));
    }

    @Test
    void withNoScreenNothingIsTypedUntilOneDraws() throws IOException {
        Stage stage = new Stage(protocol("text: A, repetitions: 6"), patient(0.8, 7));
        stage.lateSamples = id -> Stage.NEVER;
        stage.run(60);
        assertThat(stage.results()).containsEntry("selections", List.of());
        assertThat(stage.warnings).isNotEmpty().allMatch(warning -> warning.contains("nothing is typed"));

        stage.lateSamples = id -> 0;
        stage.run(60);
        assertThat(stage.results()).containsEntry("text", "A");
    }

    @Test
    void aLetterThatWasMostlyUndrawnIsNotTypedFromAnExportEither() throws IOException {
        Stage stage = new Stage(protocol("text: A, repetitions: 8"), patient(0.8, 7));
        stage.lateSamples = id -> id >= 30 && id < 96 ? Stage.NEVER : 0;
        stage.run(60);

        assertSpelledEverywhere(stage, "A");
    }

    @Test
    void afterAChangeBetweenRunsEpochsAreStillCutAtTheirFlashes() throws IOException {
        Stage stage = new Stage(protocol("text: A, repetitions: 8"), patient(0.8, 13));
        stage.run(30);
        stage.give(Event.now(Event.CHANGE, Event.Origin.OPERATOR, Map.of("settings", Map.of("speller.text", "GO"))));
        stage.run(1);
        stage.give(Event.command(Event.START));
        stage.run(50);

        assertThat(stage.results()).containsEntry("text", "A\nGO");
        assertThat(stage.warnings).isEmpty();
    }

    @Test
    void aLetterThatTheSessionsEndBreaksOffIsLearntFromButNotSpelled() throws IOException {
        Path session = folder.resolve("short");
        Map<String, Object> live = Practice.run(protocol("text: GO, repetitions: 8"), patient(0.8, 14), 34, session)
                .results();
        JsonNode result = Cli.json("evaluate", model, session);

        assertThat(live).containsEntry("text", "G");
        assertThat(result.get("text").asText()).isEqualTo("G");
        assertThat(result.get("countedFlashes").asInt()).isGreaterThan(96 + 24);
        assertThat(Cli.json("verify", session).get("identical").asBoolean()).isTrue();
    }

    @Test
    void aTrainedModelTakesThePlaceOfWeights() {
        Protocol weights = Protocol.parse(
                "paradigm: p300-speller\nclassifier: {epochMs: 800, weights: [{channel: Pz, ms: 300, weight: 1}]}");

        assertThat(new SpellerType().withModel(weights, model).models()).containsValue(model);
    }

    @ParameterizedTest
    @ValueSource(strings = {"flat", "nan", "gaps", "stale"})
    void nothingIsTypedFromInvalidSignal(String trouble) throws IOException {
        Stage stage = new Stage(protocol("text: A, repetitions: 4"), patient(0.8, 8));
        switch (trouble) {
            case "flat" -> stage.pzUv = 7f;
            case "nan" -> stage.pzUv = Float.NaN;
            case "stale" -> stage.give(Event.command(Event.STALE));
            default -> {}
        }
        for (int second = 0; second < 40; second++) {
            if (trouble.equals("gaps")) {
                stage.give(Event.gap(10));
            }
            stage.run(1);
        }

        assertThat(stage.results()).containsEntry("selections", List.of()).containsEntry("countedFlashes", 0L);
        if (trouble.equals("gaps")) {
            assertThat(stage.warnings)
                    .anyMatch(warning -> warning.contains("bad signal") && warning.contains("nothing is typed"));
        } else {
            assertThat(stage.drawnOnsets)
                    .as("an outage holds the run before a letter is through")
                    .hasSizeLessThan(4 * 12);
        }
    }

    @Test
    void aPauseStopsTheFlashesAndItsLetterIsGivenAgain() throws IOException {
        Stage stage = new Stage(protocol("text: GO, repetitions: 8"), patient(0.8, 9));
        stage.run(10);
        stage.give(Event.command(Event.PAUSE));
        stage.run(0.1);
        int drawn = stage.drawnOnsets.size();
        stage.run(30);
        assertThat(stage.drawnOnsets).hasSize(drawn);

        stage.give(Event.command(Event.RESUME));
        stage.run(60);
        assertSpelledEverywhere(stage, "GO");
    }

    @Test
    void eachRepetitionFlashesEveryLineOfAnyMatrixOnce() throws IOException {
        Stage stage = new Stage(
                protocol("matrix: ['YES NO PAIN', 'WATER <BS> <END>'], text: painwater, repetitions: 9")
                        .with("flashes", "{durationMs: 60, gapMs: [60, 140]}"),
                patient(0.8, 10));
        stage.run(60);

        assertThat(stage.results()).containsEntry("selections", List.of(3, 4)).containsEntry("text", "PAINWATER");
        assertThat(stage.codes).hasSize(90);
        for (int flash = 1; flash < 45; flash++) {
            assertThat(stage.codes.get(flash)).isNotEqualTo(stage.codes.get(flash - 1));
            assertThat(stage.drawnOnsets.get(flash) - stage.drawnOnsets.get(flash - 1))
                    .isBetween(30L, 52L);
        }
        for (int first = 0; first < 90; first += 5) {
            assertThat(stage.codes.subList(first, first + 5)).containsExactlyInAnyOrder(1, 2, 3, 4, 5);
        }
    }

    @Test
    void framesStepsAndFlashesAllocateNothing() throws IOException {
        Stage stage = new Stage(protocol("mode: free, repetitions: 3, stopWhenSure: 0.9"), patient(0.8, 11));
        stage.run(60);
        // Now and then the compiler's own work allocates on this thread, but not in every stretch.
        long least = Long.MAX_VALUE;
        for (int pass = 0; pass < 4; pass++) {
            stage.allocatedBytes = 0;
            stage.run(30);
            least = Math.min(least, stage.allocatedBytes);
        }

        assertThat((List<?>) stage.results().get("selections")).hasSizeGreaterThan(10);
        assertThat(least).isZero();
    }

    @Test
    void aModelWhoseChannelIsListedAsBadIsRefused() {
        assertThatThrownBy(() -> protocol("")
                        .with("signal", "{badChannels: [pz]}")
                        .createParadigm(patient(1, 1).layout()))
                .hasMessageContaining("among signal.badChannels");
    }

    private void assertSpelledEverywhere(Stage stage, String text) throws IOException {
        Path export = stage.export(folder.resolve(text + ".vhdr"));
        Path protocol = Files.writeString(
                folder.resolve(text + ".yaml"), "paradigm: p300-speller\nclassifier: {model: model.json}");

        assertThat(stage.results()).containsEntry("text", text);
        assertThat(Cli.json("evaluate", model, export).get("text").asText()).isEqualTo(text);
        assertThat(Cli.json("replay", export, "--protocol", protocol)
                        .get("text")
                        .asText())
                .isEqualTo(text);
    }

    private Protocol protocol(String spellerKeys) {
        return Protocol.parse("paradigm: p300-speller")
                .withValue("classifier.model", model.toString())
                .with("speller", "{" + spellerKeys + "}");
    }

    private static PatientSettings patient(double skill, long seed) {
        return PatientSettings.of(64, skill, seed).as(SpellingPatientModel.NAME);
    }
}
