package org.cortiloop.server.engine.protocol;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.cortiloop.drivers.plugin.Plugins;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.core.Paradigm;

/**
 * Adds a paradigm. {@link Plugins} finds implementations.
 *
 * @param <S> the protocol's top-level keys that belong to this paradigm, besides the {@link CommonSettings}
 */
public interface ParadigmType<S extends Record> {
    /** What a protocol writes after {@code paradigm:}. */
    String name();

    Class<S> settingsType();

    /** Throws {@link InputException} if the settings do not suit the layout. */
    Paradigm create(CommonSettings common, S settings, ChannelLayout layout);

    /**
     * Works out what a freshly read protocol takes from other files, and returns a copy that holds it. A session stores that
     * copy, and so replays without those files.
     */
    default Protocol complete(Protocol protocol) {
        return protocol;
    }

    /** For a replay of anything but a session under its own protocol: a copy that suits this recording. */
    default Protocol forRecording(Protocol protocol, Recording recording) {
        return protocol;
    }

    /** The markers without which a recording is of no use to these settings. */
    List<String> requiredMarkers(S settings);

    /**
     * A sentence or two on when stimuli will come, and how many of them by chance. Empty if this paradigm gives none.
     *
     * @throws InputException if the stimulation does not suit these settings
     */
    default Optional<String> stimulationOutlook(StimulationSettings stimulation, S settings) {
        return Optional.empty();
    }

    /** Whether the patient needs a screen, so that its absence is worth a warning. */
    default boolean usesScreen() {
        return true;
    }

    /** The channels that these settings name, from which a benchmark makes up a signal. */
    default List<String> namedChannels(S settings) {
        return List.of();
    }

    /** The model files that these settings name, by their dotted keys. A session keeps a copy of each under that name. */
    default Map<String, Path> models(S settings) {
        return Map.of();
    }

    /** Whether any of those models was trained on simulated data. */
    default boolean hasSimulatedModel(S settings) {
        return false;
    }

    /** The channels and the rate that the settings' model was trained on. The warm-up and the benchmarks make up such a signal. */
    default Optional<ChannelLayout> trainedLayout(S settings) {
        return Optional.empty();
    }

    /** Empty if this paradigm takes no model. */
    default Optional<Learning> learning() {
        return Optional.empty();
    }

    /** The paradigms whose sessions its models can be trained on. */
    default List<String> learnsFrom() {
        return learning().isPresent() ? List.of(name()) : List.of();
    }

    /** Turns a protocol of one of those into one that uses this model. */
    default Protocol withModel(Protocol protocol, Path model) {
        return protocol.withValue(
                learning().orElseThrow().modelKey(), model.toAbsolutePath().toString());
    }

    /** Reads one of this type's own protocols, which do not name the paradigm. */
    default Protocol protocolOf(String yaml) {
        return Protocol.parse("paradigm: " + name() + "\n" + yaml);
    }

    /** The driver through whose emulator the demo runs. */
    default String demoDriver() {
        return "brainamp-rda";
    }

    /** The simulated patient that the demo needs. */
    default PatientSettings demoPatient(PatientSettings usual) {
        return usual;
    }

    /** A protocol, without an amplifier, that suits that patient. It names no model: {@link Learning} adds one. */
    String demoProtocol();

    /**
     * Protocols for the demo's patient (with 96 contacts, if it has a grid) that between them take every branch of the hot
     * path. The compiler is warmed up on them, the last one longest. A protocol with a model is its own rehearsal.
     */
    default List<String> rehearsals() {
        return List.of(demoProtocol());
    }

    /** As {@link #trainedLayout}, for the settings of a protocol of this paradigm. */
    default Optional<ChannelLayout> trainedLayoutOf(Protocol protocol) {
        return trainedLayout(settingsType().cast(protocol.settings()));
    }

    /** By name, in order. */
    static Map<String, ParadigmType<?>> all() {
        return Plugins.byName(ParadigmType.class, ParadigmType::name, ParadigmType::settingsType);
    }

    /** Throws {@link InputException} if there is none of that name. */
    static ParadigmType<?> named(String name) {
        ParadigmType<?> type = all().get(name.toLowerCase(Locale.ROOT));
        if (type == null) {
            throw new InputException(
                    "There is no paradigm '" + name + "'; the paradigms are " + Words.list(all().keySet()) + ".");
        }
        return type;
    }
}
