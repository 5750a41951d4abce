package org.cortiloop.server.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.server.engine.settings.Node;
import org.cortiloop.server.engine.settings.SettingsReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that shape the simulated patient. */
final class PatientOptions {
    @Option(
            names = "--patient",
            paramLabel = "NAME",
            defaultValue = "grid",
            description = "The simulated patient: grid, reaching, spelling, steering or tremor. A demo brings its own.")
    private String patient;

    @Option(
            names = "--skill",
            paramLabel = "0..1",
            defaultValue = "0.8",
            description = "How strongly the simulated patient responds. Default: ${DEFAULT-VALUE}.")
    private String skill;

    @Option(
            names = "--contacts",
            paramLabel = "N",
            defaultValue = "64",
            description = "The simulated grid's size, such as 64 or 96. Default: ${DEFAULT-VALUE}.")
    private String contacts;

    @Option(
            names = "--seed",
            paramLabel = "N",
            defaultValue = "1",
            description = "Seeds the simulated signal. Default: ${DEFAULT-VALUE}.")
    private String seed;

    @Option(
            names = "--trouble",
            paramLabel = "KIND",
            defaultValue = "none",
            description = "A seizure or a fault to simulate, such as spike-and-wave or hum; a wrong name lists them.")
    private String trouble;

    @Option(
            names = "--trouble-from",
            paramLabel = "SECONDS",
            defaultValue = "20",
            description = "When the trouble begins. Default: ${DEFAULT-VALUE}.")
    private String troubleFromS;

    @Option(names = "--trouble-for", paramLabel = "SECONDS", description = "How long it lasts. Default: to the end.")
    private @Nullable String troubleForS;

    @Option(
            names = "--trouble-on",
            paramLabel = "CHANNEL",
            split = ",",
            description = "The channels that show it. Default: every brain channel.")
    private List<String> troubleChannels = List.of();

    /** Read as a protocol's keys are, so that the same limits hold. */
    PatientSettings settings() {
        Map<String, Node> keys = new LinkedHashMap<>();
        Map.of("patient", patient, "skill", skill, "contacts", contacts, "seed", seed)
                .forEach((key, text) -> keys.put(key, new Node(null, 0, "--" + key, text)));
        keys.put("trouble", troubleKeys());
        return SettingsReader.read(new Node(null, 0, "", keys), PatientSettings.class);
    }

    private Node troubleKeys() {
        Map<String, Node> keys = new LinkedHashMap<>();
        keys.put("kind", Node.of("--trouble", trouble));
        keys.put("fromS", Node.of("--trouble-from", troubleFromS));
        keys.put("channels", Node.of("--trouble-on", troubleChannels));
        if (troubleForS != null) {
            keys.put("forS", Node.of("--trouble-for", troubleForS));
        }
        return new Node(null, 0, "--trouble", keys);
    }
}
