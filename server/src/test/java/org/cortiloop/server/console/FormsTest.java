package org.cortiloop.server.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.FeedbackSettings;
import org.cortiloop.server.engine.protocol.LoopSettings;
import org.cortiloop.server.engine.protocol.ParadigmType;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.engine.settings.SettingsForm;
import org.cortiloop.server.engine.settings.Unused;
import org.junit.jupiter.api.Test;

/** What the settings records tell the console's forms. */
class FormsTest {
    /** The labels of the cues say it all. */
    private static final Pattern NEEDS_NO_HELP = Pattern.compile("\\w+Text");

    @Test
    void everyKeyThatIsCalledUnusedExists() {
        for (ParadigmType<?> type : ParadigmType.all().values()) {
            List<String> keys = Stream.of(type.settingsType(), CommonSettings.class)
                    .flatMap(record -> SettingsForm.keysOf("", record))
                    .toList();
            assertThat(type.settingsType().getAnnotationsByType(Unused.class))
                    .as(type.name())
                    .isNotEmpty()
                    .allSatisfy(unused -> {
                        assertThat(unused.keys())
                                .allMatch(named -> keys.stream().anyMatch(key -> (key + ".").startsWith(named + ".")));
                        assertThat(unused.but())
                                .allMatch(used -> keys.stream().anyMatch(key -> key.endsWith("." + used)));
                        assertThat(keys).containsAll(List.of(unused.with())).containsAll(List.of(unused.without()));
                    });
        }
    }

    @Test
    void everyFieldOfAPresetAndTheFirstFieldsOfEveryAmplifierHaveHelp() throws IOException {
        List<JsonNode> fields = new ArrayList<>();
        ParadigmType.all().values().stream()
                .filter(type -> !type.appearance().presets().isEmpty())
                .forEach(type -> formOf(type.settingsType()).forEach(fields::add));
        Stream.of(FeedbackSettings.class, LoopSettings.class, StimulationSettings.class)
                .forEach(record -> formOf(record).forEach(fields::add));
        AmplifierDriver.all()
                .values()
                .forEach(driver -> formOf(driver.settingsType()).limit(4).forEach(fields::add));

        assertThat(fields.stream()
                        .flatMap(FormsTest::leavesOf)
                        .filter(field -> !field.has("help"))
                        .map(field -> field.get("key").asText()))
                .isNotEmpty()
                .allMatch(NEEDS_NO_HELP.asMatchPredicate());
    }

    private static Stream<JsonNode> formOf(Class<? extends Record> record) {
        return SettingsForm.fieldsOf(record).stream().map(Api.JSON::valueToTree);
    }

    private static Stream<JsonNode> leavesOf(JsonNode field) {
        return field.has("fields")
                ? StreamSupport.stream(field.get("fields").spliterator(), false).flatMap(FormsTest::leavesOf)
                : Stream.of(field);
    }
}
