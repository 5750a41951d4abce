package org.cortiloop.server.engine.protocol;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.dsp.input.InputException;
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
            throw section.lacks(
                    DRIVER_KEY,
                    "The key amplifier.driver is missing; add one of "
                            + Words.list(AmplifierDriver.all().keySet()) + ".");
        }
        String text = name.text();
        AmplifierDriver<?> driver = name.blame(() -> AmplifierDriver.named(text));
        return read(section, driver);
    }

    private static <S extends Record> AmplifierChoice<S> read(Node section, AmplifierDriver<S> driver) {
        try {
            return new AmplifierChoice<>(
                    driver, SettingsReader.read(section, driver.settingsType(), List.of(DRIVER_KEY)));
        } catch (InputException e) {
            // A plug-in that was built for release 1 can give its key only by spelling it out.
            Matcher spelt = Pattern.compile("\\bamplifier(\\.\\w+)+").matcher(Words.reason(e));
            throw e.key().equals(section.key()) && spelt.find()
                    ? InputException.forKey(spelt.group(), Words.reason(e), e)
                    : e;
        }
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
