package org.cortiloop.drivers.amplifier;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;

/**
 * Adds a kind of amplifier. {@link ServiceLoader} finds implementations.
 *
 * @param <S> the keys of the protocol's {@code amplifier} section besides {@code driver}; see {@link Setting}
 */
public interface AmplifierDriver<S extends Record> {
    /** What a protocol writes after {@code driver:}. */
    String name();

    Class<S> settingsType();

    /** Prepares a connection, but touches no device yet. */
    Amplifier create(S settings);

    /** What will be streamed, where the settings alone tell. It lets {@code check} find a wrong channel or band. */
    default Optional<ChannelLayout> layoutOf(S settings) {
        return Optional.empty();
    }

    /** Starts serving signals in the device's own protocol, a fresh one for each client; empty if there is no emulator. */
    default Optional<Emulator<S>> emulate(Supplier<SignalSource> sources, EmulatorOptions options) {
        return Optional.empty();
    }

    /** The installed drivers, by name. */
    static Map<String, AmplifierDriver<?>> all() {
        Map<String, AmplifierDriver<?>> drivers = new TreeMap<>();
        for (AmplifierDriver<?> driver : ServiceLoader.load(AmplifierDriver.class)) {
            drivers.put(driver.name(), driver);
        }
        return drivers;
    }

    /** Throws {@link InputException} if there is none of that name. */
    static AmplifierDriver<?> named(String name) {
        AmplifierDriver<?> driver = all().get(name.toLowerCase(Locale.ROOT));
        if (driver == null) {
            throw new InputException(
                    "There is no amplifier driver '" + name + "'; the drivers are " + Words.list(all().keySet()) + ".");
        }
        return driver;
    }
}
