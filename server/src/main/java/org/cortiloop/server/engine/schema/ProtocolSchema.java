package org.cortiloop.server.engine.schema;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.stimulator.StimulatorDriver;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.ParadigmType;

/** Lets a protocol's paradigm and drivers choose the records that describe its keys. Draft 7 is what editors know best. */
public final class ProtocolSchema {
    private static final String DRIVER_KEY = "driver";
    private static final String PARADIGM_KEY = "paradigm";

    private final ObjectNode root = JsonNodeFactory.instance.objectNode();
    private final ObjectNode definitions = root.objectNode();
    private final RecordSchemas records = new RecordSchemas(definitions);

    private ProtocolSchema() {}

    public static ObjectNode build() {
        ProtocolSchema schema = new ProtocolSchema();
        schema.defineDrivers();
        schema.describeRoot();
        return schema.root.set("definitions", schema.definitions);
    }

    private void defineDrivers() {
        Map<String, Class<? extends Record>> amplifiers = new TreeMap<>();
        AmplifierDriver.all().forEach((name, driver) -> amplifiers.put(name, driver.settingsType()));
        defineChoice("amplifier", amplifiers);
        Map<String, Class<? extends Record>> stimulators = new TreeMap<>();
        StimulatorDriver.all().forEach((name, driver) -> stimulators.put(name, driver.settingsType()));
        defineChoice("stimulator", stimulators);
    }

    private void defineChoice(String key, Map<String, Class<? extends Record>> drivers) {
        ObjectNode choice = definitions.putObject(key).put("type", "object");
        choice.putArray("required").add(DRIVER_KEY);
        drivers.keySet()
                .forEach(choice.putObject("properties").putObject(DRIVER_KEY).putArray("enum")::add);
        drivers.forEach((name, settings) -> {
            ObjectNode keys = records.section(List.of(settings));
            keys.withObjectProperty("properties").put(DRIVER_KEY, true);
            addCase(choice, DRIVER_KEY, name, keys, false);
        });
    }

    private void describeRoot() {
        root.put("$schema", "http://json-schema.org/draft-07/schema#")
                .put("title", "Cortiloop protocol")
                .put(
                        "description",
                        "Keys, types and ranges. Only 'cortiloop check' applies the rules that span several keys, the limits of stimulation among them.")
                .put("type", "object");
        Map<String, ParadigmType<?>> paradigms = ParadigmType.all();
        paradigms
                .keySet()
                .forEach(root.putObject("properties").putObject(PARADIGM_KEY).putArray("enum")::add);
        paradigms.forEach((name, type) -> addCase(
                root,
                PARADIGM_KEY,
                name,
                records.section(List.of(CommonSettings.class, type.settingsType())),
                name.equals(CommonSettings.DEFAULT_PARADIGM)));
    }

    private static void addCase(ObjectNode schema, String key, String value, ObjectNode keys, boolean isDefault) {
        ObjectNode branch = schema.withArrayProperty("allOf").addObject();
        ObjectNode condition = branch.putObject("if");
        condition.putObject("properties").putObject(key).put("const", value);
        if (!isDefault) {
            condition.putArray("required").add(key);
        }
        branch.set("then", keys);
    }
}
