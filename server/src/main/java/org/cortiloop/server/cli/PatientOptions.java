package org.cortiloop.server.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.server.engine.settings.Node;
import org.cortiloop.server.engine.settings.SettingsReader;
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

    /** Read as a protocol's keys are, so that the same limits hold. */
    PatientSettings settings() {
        Map<String, Node> keys = new LinkedHashMap<>();
        Map.of("patient", patient, "skill", skill, "contacts", contacts, "seed", seed)
                .forEach((key, text) -> keys.put(key, new Node(null, 0, "--" + key, text)));
        return SettingsReader.read(new Node(null, 0, "", keys), PatientSettings.class);
    }
}
