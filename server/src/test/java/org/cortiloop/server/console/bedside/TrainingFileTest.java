package org.cortiloop.server.console.bedside;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrainingFileTest {
    @TempDir
    Path folder;

    @Test
    void readsWhatItWroteUnderTheFoldersName() throws IOException {
        Path file = folder.resolve("training.json");
        TrainingFile.write(file, new ModelShelf.Entry("old", "lda", List.of("a"), true, "Größe", List.of("Few")));

        assertThat(Files.readString(file)).contains("\"version\" : 1");
        assertThat(TrainingFile.read(file, "new"))
                .isEqualTo(new ModelShelf.Entry("new", "lda", List.of("a"), true, "Größe", List.of("Few")));
    }

    @Test
    void namesMissingKeysAndSkipsUnknownOnes() throws IOException {
        assertThat(read("{\"kind\": \"lda\", \"result\": null, \"later\": 1}"))
                .isEqualTo(
                        new ModelShelf.Entry(
                                "id",
                                "lda",
                                List.of(),
                                false,
                                "",
                                List.of(
                                        "training.json lacks sessions, simulated, result, warnings; see the training's report.")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "null", "{}", "[]", "{\"kind\": 3}", "{\"kind\": \"ld"})
    void callsDamageByItsName(String content) throws IOException {
        assertThat(read(content).result()).isEqualTo("training.json is damaged; train this model again.");
    }

    @Test
    void asksForAnUpgradeToReadANewerOne() throws IOException {
        assertThat(read("{\"version\": 99, \"kind\": {}}").result()).contains("version 99", "upgrade Cortiloop");
    }

    private ModelShelf.Entry read(String content) throws IOException {
        return TrainingFile.read(Files.writeString(folder.resolve("training.json"), content), "id");
    }
}
