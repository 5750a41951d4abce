package org.cortiloop.server.engine.protocol;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.settings.Node;
import org.cortiloop.server.engine.settings.NodeParser;
import org.cortiloop.server.engine.settings.SettingsReader;
import org.cortiloop.server.engine.settings.SettingsWriter;

/** A driver with its settings. */
public record AmplifierChoice<S extends Record>(AmplifierDriver<S> driver, S settings) {
    private static final String DRIVER_KEY = "driver";

    /** The amplifier section of a protocol file, whatever else the file holds or lacks. */
    public static AmplifierChoice<?> read(Path protocolFile) {
        Node root = NodeParser.read(protocolFile);
        Node section = root.entries().get("amplifier");
        if (section == null) {
            throw root.error("There is no amplifier section; add one, such as 'amplifier: {driver: brainamp-rda}'.");
        }
        return read(section);
    }

    public static AmplifierChoice<?> read(Node section) {
        Node name = section.entries().get(DRIVER_KEY);
        if (name == null) {
            throw section.error("The key amplifier.driver is missing; add one of "
                    + Words.list(AmplifierDriver.all().keySet()) + ".");
        }
        String text = name.text();
        AmplifierDriver<?> driver = name.blame(() -> AmplifierDriver.named(text));
        return read(section, driver);
    }

    private static <S extends Record> AmplifierChoice<S> read(Node section, AmplifierDriver<S> driver) {
        return new AmplifierChoice<>(driver, SettingsReader.read(section, driver.settingsType(), List.of(DRIVER_KEY)));
    }

    public Amplifier create() {
        return driver.create(settings);
    }

    public Optional<ChannelLayout> layout() {
        return driver.layoutOf(settings);
    }

    Map<String, Object> entries() {
        Map<String, Object> entries = new LinkedHashMap<>(Map.of(DRIVER_KEY, driver.name()));
        entries.putAll(SettingsWriter.entriesOf(settings));
        return entries;
    }
}
