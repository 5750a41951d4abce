package org.cortiloop.server.engine.protocol;

import java.io.IOException;
import java.util.List;
import org.cortiloop.drivers.stimulator.Stimulator;
import org.cortiloop.drivers.stimulator.StimulatorDriver;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.engine.settings.Node;
import org.cortiloop.server.engine.settings.SettingsReader;

/** A stimulator's driver with its settings. */
public record StimulatorChoice<S extends Record>(StimulatorDriver<S> driver, S settings) {
    private static final String DRIVER_KEY = "driver";

    static StimulatorChoice<?> read(Node section) {
        Node name = section.entries().get(DRIVER_KEY);
        if (name == null) {
            throw InputException.forKey(
                    section.keyOf(DRIVER_KEY),
                    "The key " + section.keyOf(DRIVER_KEY) + " is missing; add stg4008 or simulated.");
        }
        return read(section, StimulatorDriver.named(name.text()));
    }

    private static <S extends Record> StimulatorChoice<S> read(Node section, StimulatorDriver<S> driver) {
        return new StimulatorChoice<>(driver, SettingsReader.read(section, driver.settingsType(), List.of(DRIVER_KEY)));
    }

    public Stimulator open(int output, Stimulator.Listener listener) throws IOException {
        return driver.open(settings, output, listener);
    }
}
