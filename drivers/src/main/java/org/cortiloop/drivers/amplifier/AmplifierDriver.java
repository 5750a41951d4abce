package org.cortiloop.drivers.amplifier;

import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.cortiloop.drivers.plugin.Plugins;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.signal.ChannelLayout;

/**
 * Adds a kind of amplifier. Implementations are listed in {@code META-INF/services}.
 *
 * @param <S> the keys of the protocol's {@code amplifier} section besides {@code driver}; see {@link Setting}
 */
public interface AmplifierDriver<S extends Record> {
    /** What a protocol writes after {@code driver:}. */
    String name();

    /** The devices that it serves, in a few words, for {@code cortiloop devices}. */
    default String description() {
        return "";
    }

    /** What this machine lacks for it, such as the vendor's library in its usual places. Touches no device. */
    default Optional<String> missing() {
        return Optional.empty();
    }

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

    /**
     * An emulator for the warm-up to run this driver against. It must carry any layout unpaced, and no other
     * program may come upon it. Without one, all but the driver is warmed up.
     */
    default Optional<Emulator<S>> emulateForWarmUp(Supplier<SignalSource> sources, EmulatorOptions options) {
        return Optional.empty();
    }

    /** The installed drivers, by name. */
    static Map<String, AmplifierDriver<?>> all() {
        return Plugins.byName(AmplifierDriver.class, AmplifierDriver::name, AmplifierDriver::settingsType);
    }

    /** Throws {@link InputException} if there is none of that name. */
    static AmplifierDriver<?> named(String name) {
        return Plugins.named(AmplifierDriver.class, all(), name, "amplifier driver", "drivers");
    }
}
