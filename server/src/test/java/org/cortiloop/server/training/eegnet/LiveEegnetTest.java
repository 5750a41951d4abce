package org.cortiloop.server.training.eegnet;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.server.engine.practice.Practice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveEegnetTest {
    @TempDir
    Path folder;

    private Path practise(String name, String keys, double skill, long seed) throws IOException {
        Path session = folder.resolve(name);
        Practice.run(
                Protocol.parse("paradigm: left-right\ntrials: {count: 24, moveS: 3, restS: 0.5}\n" + keys),
                PatientSettings.of(64, skill, seed).as("tremor"),
                200,
                session);
        return session;
    }

    @Test
    void followsThePatientWithTremorInTheLoopJustAsEvaluateSaysAndNotOneWithoutSkill() throws IOException {
        Path model = folder.resolve("model.json");
        Cli.json(
                "train", "eegnet", practise("calibration", "", 0.8, 1), "--model", model, "--epochs", 30, "--folds", 2);
        String withModel = "classifier: {model: '" + model + "'}";
        Path session = practise("skilled", withModel, 0.8, 2);

        JsonNode scored = Cli.json("evaluate", model, session, "--report", folder.resolve("scores.html"));

        assertThat(scored.get("accuracy").asDouble()).isGreaterThan(0.85);
        assertThat(samplesWithScores(session.resolve("decisions.csv")))
                .containsAll(samplesWithScores(folder.resolve("scores.csv")));
        assertThat(Cli.json("verify", session).get("identical").asBoolean()).isTrue();
        assertThat(Cli.json("evaluate", model, practise("unskilled", withModel, 0, 3))
                        .get("aboveChance")
                        .asBoolean())
                .isFalse();
    }

    private static Set<String> samplesWithScores(Path csv) throws IOException {
        List<String> lines = Files.readAllLines(csv);
        List<String> columns = List.of(lines.get(0).split(","));
        return lines.stream()
                .skip(1)
                .map(line -> line.split(","))
                .map(cells ->
                        cells[columns.indexOf("sample")] + " " + Double.parseDouble(cells[columns.indexOf("score")]))
                .collect(Collectors.toSet());
    }
}
