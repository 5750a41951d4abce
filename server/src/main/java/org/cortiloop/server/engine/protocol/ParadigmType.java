package org.cortiloop.server.engine.protocol;

import java.util.Map;
import org.cortiloop.drivers.plugin.Plugins;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.core.Paradigm;

/**
 * Adds a paradigm; a line in {@code META-INF/services} registers it. Each further ability is an interface that extends this
 * one: {@link CuedByMarkers}, {@link FollowsRecording}, {@link UsesModel}, {@link Trainable}, {@link Stimulating} and
 * {@link Demonstrable}.
 *
 * @param <S> the protocol's top-level keys that belong to this paradigm, besides the {@link CommonSettings}
 */
public interface ParadigmType<S extends Record> {
    /** What a protocol writes after {@code paradigm:}. */
    String name();

    Class<S> settingsType();

    Appearance appearance();

    /** Throws {@link InputException} if the settings do not suit the layout. */
    Paradigm create(CommonSettings common, S settings, ChannelLayout layout, Numerics numerics);

    /**
     * Checks a freshly read protocol, works out what it takes from other files, and returns a copy that holds it. A session
     * stores that copy, and so replays without those files.
     */
    default Protocol complete(Protocol protocol) {
        return protocol;
    }

    /** By name, in order. */
    static Map<String, ParadigmType<?>> all() {
        return Plugins.byName(ParadigmType.class, ParadigmType::name, type -> {
            type.settingsType();
            type.appearance();
        });
    }

    /** Throws {@link InputException} if there is none of that name. */
    static ParadigmType<?> named(String name) {
        return Plugins.named(ParadigmType.class, all(), name, "paradigm", "paradigms");
    }
}
