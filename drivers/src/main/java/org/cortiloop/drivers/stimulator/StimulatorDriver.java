package org.cortiloop.drivers.stimulator;

import java.io.IOException;
import java.util.Map;
import org.cortiloop.drivers.plugin.Plugins;
import org.cortiloop.dsp.input.InputException;

/**
 * Adds a kind of stimulator. Implementations are listed in {@code META-INF/services}.
 *
 * @param <S> the keys of the protocol's {@code stimulation.stimulator} besides {@code driver}
 */
public interface StimulatorDriver<S extends Record> {
    String name();

    Class<S> settingsType();

    /** Whether current can flow. Only a stand-in says no. */
    default boolean isReal() {
        return true;
    }

    /** The best that any unit of this kind can do, for checks that touch no device. */
    Capabilities nominal();

    /**
     * Connects to the device, and leaves it stopped and empty.
     *
     * @param output counted from 1
     * @throws IOException with a sentence for the operator
     */
    Stimulator open(S settings, int output, Stimulator.Listener listener) throws IOException;

    /** The installed drivers, by name. */
    static Map<String, StimulatorDriver<?>> all() {
        return Plugins.byName(StimulatorDriver.class, StimulatorDriver::name, StimulatorDriver::settingsType);
    }

    /** Throws {@link InputException} if there is none of that name. */
    static StimulatorDriver<?> named(String name) {
        return Plugins.named(StimulatorDriver.class, all(), name, "stimulator driver", "drivers");
    }
}
