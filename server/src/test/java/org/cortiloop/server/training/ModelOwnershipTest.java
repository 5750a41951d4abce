package org.cortiloop.server.training;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.live.LiveSession;
import org.cortiloop.server.live.RunOptions;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelOwnershipTest {
    private static final Path RELEASE_1 = Path.of("src/test/compatibility/1");
    private static final Path SESSION = RELEASE_1.resolve("sessions/simulated/screening");
    private static final String WARNING = "The model was trained on simulated, and the participant is P02";

    @TempDir
    static Path folder;

    private static Path model;

    @BeforeAll
    static void train() {
        model = folder.resolve("models/lda.json");
        Cli.json("train", "lda", SESSION, "--model", model);
    }

    @Test
    void aModelNamesTheParticipantOfItsSessionsOrOfTheFlag() {
        assertThat(ModelFile.open(model).participant()).contains("simulated");
        assertThat(ModelFile.open(RELEASE_1.resolve("trained/lda.json")).participant())
                .isEmpty();
        Path other = folder.resolve("other.json");
        assertThat(Cli.run("train", "lda", SESSION, "--model", other, "--participant", "Müller")
                        .err())
                .contains("The sessions are of simulated, and the model will name Müller.");
        assertThat(ModelFile.open(other).participant()).contains("Müller");
    }

    @Test
    void anothersModelWarnsWhereverItIsUsed() throws IOException {
        Path foreign = protocol("P02");
        assertThat(Cli.run("check", foreign).err()).contains(WARNING);
        assertThat(Cli.run("check", protocol("SIMULATED")).err()).doesNotContain("was trained on");
        assertThat(Cli.run("replay", SESSION, "--protocol", foreign).err()).contains(WARNING);
        Path session = folder.resolve("run");
        assertThat(Cli.run("run", foreign, "--duration", 0.5, "--no-warm-up", "--port", 0, "--out", session)
                        .err())
                .contains(WARNING);
        assertThat(session.resolve("events.jsonl")).content().contains(WARNING);
        assertThat(Cli.run("replay", session, "--protocol", protocol("simulated"))
                        .err())
                .contains(WARNING);
    }

    @Test
    void theWarningStandsInTheDialogueForArming() throws IOException {
        Protocol stimulating = Protocol.read(RELEASE_1.resolve("sessions/simulated/motor-stimulation/protocol.yaml"))
                .withValue("participant", "P02")
                .withValue("classifier.model", model.toString());
        AmplifierChoice<?> choice = stimulating.amplifier();
        try (LiveSession session = new LiveSession(
                stimulating,
                choice,
                choice.create(),
                new RunOptions(null, false, null, false, List.of()),
                new SimpleMeterRegistry())) {
            assertThat(session.stimulation()
                            .orElseThrow()
                            .status()
                            .get("warnings")
                            .toString())
                    .contains(WARNING);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "participant":"simulated" | "participant":"P02"
            "participant":"simulated", | ''
            "checksum":"\\w+",        | ''
            "formatVersion":2,        | ''
            (\\.\\d{5})               | $17
            """)
    void anEditIsRefused(String pattern, String replacement) throws IOException {
        Path edited = Files.writeString(
                folder.resolve("edited.json"), Files.readString(model).replaceFirst(pattern, replacement));
        Cli.Result result = Cli.run("evaluate", edited, SESSION);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("does not match its checksum");
    }

    @Test
    void reformattingIsNoDamage() throws IOException {
        ObjectMapper json = new ObjectMapper().enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS);
        String text = json.writerWithDefaultPrettyPrinter()
                .writeValueAsString(json.readValue(model.toFile(), Map.class))
                .replaceAll("\\.0\\b", "")
                .replace("E-", "e-0")
                .replace("\n", "\r\n");
        Path pretty = Files.writeString(folder.resolve("pretty.json"), "\uFEFF" + text);
        assertThat(Cli.json("evaluate", pretty, SESSION).get("auc"))
                .isEqualTo(Cli.json("evaluate", model, SESSION).get("auc"));
    }

    private static Path protocol(String participant) throws IOException {
        Protocol protocol = Protocol.read(SESSION.resolve("protocol.yaml"));
        return Files.writeString(
                Files.createTempFile(folder, participant, ".yaml"),
                Protocol.parse("participant: " + participant + "\nclassifier: {model: '" + model + "'}")
                        .toYaml(protocol.amplifier()));
    }
}
