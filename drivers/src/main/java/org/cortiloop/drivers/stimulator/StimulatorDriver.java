package org.cortiloop.drivers.stimulator;

import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/**
 * Adds a kind of stimulator. {@link ServiceLoader} finds implementations.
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

    /** Throws {@link InputException} if there is none of that name. */
    static StimulatorDriver<?> named(String name) {
        Map<String, StimulatorDriver<?>> drivers = new TreeMap<>();
        for (StimulatorDriver<?> driver : ServiceLoader.load(StimulatorDriver.class)) {
            drivers.putIfAbsent(driver.name(), driver);
        }
        StimulatorDriver<?> driver = drivers.get(name.toLowerCase(Locale.ROOT));
        if (driver == null) {
            throw new InputException("There is no stimulator driver '" + name + "'; the drivers are "
                    + Words.list(drivers.keySet()) + ".");
        }
        return driver;
    }
}
