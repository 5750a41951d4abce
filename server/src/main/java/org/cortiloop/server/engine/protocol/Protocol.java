package org.cortiloop.server.engine.protocol;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.bci2000.Parameters;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.electrodes.ElectrodeSettings;
import org.cortiloop.server.engine.settings.Node;
import org.cortiloop.server.engine.settings.NodeParser;
import org.cortiloop.server.engine.settings.SettingsReader;
import org.cortiloop.server.engine.settings.SettingsWriter;
import org.jspecify.annotations.Nullable;

/** A protocol file, checked as far as it can be without a signal. */
public final class Protocol {
    private record Chosen<S extends Record>(ParadigmType<S> type, S settings) {
        static <S extends Record> Chosen<S> read(Node root, ParadigmType<S> type) {
            return new Chosen<>(
                    type, SettingsReader.read(root, type.settingsType(), SettingsReader.keysOf(CommonSettings.class)));
        }

        Paradigm create(CommonSettings common, ChannelLayout layout, Numerics numerics) {
            return type.create(common, settings, layout, numerics);
        }

        Optional<String> stimulationOutlook(StimulationSettings stimulation) {
            return type instanceof Stimulating<S> stimulating
                    ? Optional.of(stimulating.stimulationOutlook(stimulation, settings) + " "
                            + stimulation.describeSuccession(
                                    triggeringWindowMs().isPresent()))
                    : Optional.empty();
        }

        OptionalDouble triggeringWindowMs() {
            return type instanceof Stimulating<S> stimulating
                    ? stimulating.triggeringWindowMs(settings)
                    : OptionalDouble.empty();
        }

        Map<String, Path> models() {
            if (!(type instanceof UsesModel<S> user)) {
                return Map.of();
            }
            Path file = user.modelFile(settings);
            return file == null ? Map.of() : Map.of(user.modelKey(), file);
        }

        boolean hasSimulatedModel() {
            return type instanceof UsesModel<S> user && user.hasSimulatedModel(settings);
        }

        Optional<ChannelLayout> trainedLayout() {
            return type instanceof Trainable<S> trainable ? trainable.trainedLayout(settings) : Optional.empty();
        }

        List<String> namedChannels() {
            return type instanceof Demonstrable<S> demonstrable ? demonstrable.namedChannels(settings) : List.of();
        }

        List<String> requiredMarkers() {
            return type instanceof CuedByMarkers<S> cued ? cued.requiredMarkers(settings) : List.of();
        }
    }

    private static final String FIXED = " cannot change within a session; end this one first.";

    private final Node root;
    private final Numerics numerics;
    private final CommonSettings common;
    private final Chosen<?> chosen;

    private Protocol(Node root, Numerics numerics) {
        this(root, numerics, ParadigmType::named);
    }

    private Protocol(Node root, Numerics numerics, Function<String, ParadigmType<?>> types) {
        this.root = root;
        this.numerics = numerics;
        Node version = root.entries().get("version");
        if (version != null
                && version.text().matches("\\d{1,9}")
                && Integer.parseInt(version.text()) > CommonSettings.VERSION) {
            throw version.error("This protocol is of version " + version.text() + ", and this Cortiloop reads version "
                    + CommonSettings.VERSION + "; upgrade Cortiloop.");
        }
        Node name = root.entries()
                .getOrDefault("paradigm", new Node(root.file(), 0, "paradigm", CommonSettings.DEFAULT_PARADIGM));
        String text = name.text();
        ParadigmType<?> type = name.blame(() -> types.apply(text));
        common = SettingsReader.read(root, CommonSettings.class, SettingsReader.keysOf(type.settingsType()));
        chosen = Chosen.read(root, type);
        if (common.stimulation() != null && root.blame(this::stimulationOutlook).isEmpty()) {
            throw root.error("The paradigm " + type.name() + " gives no stimulation; remove that section.");
        }
    }

    public static Protocol read(Path file) {
        if (Parameters.areIn(file)) {
            throw new InputException(
                    file + " holds BCI2000's parameters; make a protocol of them with 'cortiloop import-prm'.");
        }
        return new Protocol(NodeParser.read(file), Numerics.CURRENT).completed();
    }

    public static Protocol parse(String yaml) {
        return new Protocol(NodeParser.parse(yaml, null), Numerics.CURRENT).completed();
    }

    /** A copy in which one key, such as {@code loop.warmUp}, has the value written as YAML. */
    public Protocol with(String dottedKey, String yaml) {
        return new Protocol(replaced(root, List.of(dottedKey.split("\\.")), NodeParser.parse(yaml, null)), numerics);
    }

    /** A copy that lacks one top-level key. */
    public Protocol without(String key) {
        Map<String, Node> entries = new LinkedHashMap<>(root.entries());
        entries.remove(key);
        return new Protocol(new Node(root.file(), root.line(), root.key(), entries), numerics);
    }

    /** A copy for channels to which its {@code electrodes} section has been applied already. */
    public Protocol withoutElectrodes() {
        return common.electrodes() == null
                ? this
                : new Protocol(withValue(root, "electrodes", null), numerics, name -> chosen.type());
    }

    /** The model files that it names, by their dotted keys. */
    public Map<String, Path> models() {
        return chosen.models();
    }

    /** As {@link UsesModel#hasSimulatedModel}. */
    public boolean hasSimulatedModel() {
        return chosen.hasSimulatedModel();
    }

    /** What the operator must hear if this stream is a patient's, and the model has never met one. */
    public Optional<String> modelWarning(StreamInfo stream) {
        return stream.simulated() || !hasSimulatedModel()
                ? Optional.empty()
                : Optional.of(
                        "The model was trained on SIMULATED data, so what it makes of this signal means nothing; train one on this participant.");
    }

    /** As {@link Trainable#trainedLayout}. */
    public Optional<ChannelLayout> trainedLayout() {
        return chosen.trainedLayout();
    }

    /** As {@link CuedByMarkers#requiredMarkers}. */
    public List<String> requiredMarkers() {
        return chosen.requiredMarkers();
    }

    /** As {@link Demonstrable#namedChannels}. */
    public List<String> namedChannels() {
        return chosen.namedChannels();
    }

    /** As {@link #with}, for a string, number, boolean, or list or map of those. Null removes the key. */
    public Protocol withValue(String dottedKey, @Nullable Object value) {
        return new Protocol(withValue(root, dottedKey, value), numerics);
    }

    /** The protocol after a {@link Event#CHANGE}. Throws {@link InputException} if that is wrong, or reaches too far. */
    public Protocol after(Event change) {
        if (!(change.details().get("settings") instanceof Map<?, ?> settings) || settings.isEmpty()) {
            throw new InputException("A change needs at least one key with its new value.");
        }
        Node changed = root;
        for (Map.Entry<?, ?> setting : settings.entrySet()) {
            String key = String.valueOf(setting.getKey());
            String section = key.split("\\.", -1)[0];
            if (!section.equals("feedback")
                    && SettingsReader.keysOf(CommonSettings.class).contains(section)) {
                throw fixed(key);
            }
            changed = withValue(changed, key, setting.getValue());
        }
        // The type holds the models that it has read. Their files may have changed since the session copied them.
        Protocol next = new Protocol(changed, numerics, name -> chosen.type());
        if (!next.common.feedback().udp().equals(common.feedback().udp())) {
            throw fixed("feedback.udp");
        }
        if (!next.models().equals(models())) {
            throw new InputException("A model" + FIXED);
        }
        return next;
    }

    /** The protocol after all the changes among a session's events. */
    public Protocol after(List<Event> events) {
        Protocol now = this;
        for (Event event : events) {
            now = event.is(Event.CHANGE) ? now.after(event) : now;
        }
        return now;
    }

    /** A copy that decides as an earlier release did. No key can ask for that: it is for replaying that release's sessions. */
    public Protocol under(Numerics other) {
        return other == numerics ? this : new Protocol(root, other, name -> chosen.type());
    }

    public Numerics numerics() {
        return numerics;
    }

    public CommonSettings common() {
        return common;
    }

    public ParadigmType<?> paradigmType() {
        return chosen.type();
    }

    /** The paradigm's own keys. */
    public Record settings() {
        return chosen.settings();
    }

    /** Throws {@link InputException} if the section is absent or wrong. */
    public AmplifierChoice<?> amplifier() {
        Node section = common.amplifier();
        if (section == null) {
            throw root.lacks(
                    "amplifier.driver",
                    "A live run needs an amplifier section, such as 'amplifier: {driver: brainamp-rda}'.");
        }
        return AmplifierChoice.read(section);
    }

    /** Takes the channels as their source gives them. Throws {@link InputException} if the protocol does not suit them. */
    public Changeable createParadigm(ChannelLayout layout) {
        return new Changeable(this, describe(layout));
    }

    /** The channels as this protocol's decisions see them, for those who use a part of its paradigm. */
    public ChannelLayout decisiveChannels(ChannelLayout layout) {
        return ChannelRules.under(numerics, describe(layout));
    }

    private ChannelLayout describe(ChannelLayout layout) {
        ElectrodeSettings electrodes = common.electrodes();
        return electrodes == null
                ? layout
                : root.entries().getOrDefault("electrodes", root).blame(() -> electrodes.applyTo(layout));
    }

    /** All that bears on a decision, as text to compare. */
    public String decisiveSettings() {
        return new Protocol(withValue(root, "feedback.player", null), numerics, name -> chosen.type()).toYaml(null);
    }

    /** The brain channels, less those under {@code signal.badChannels}, which is that key in every paradigm that has one. */
    public BitSet goodBrainChannels(ChannelLayout layout) {
        BitSet good = layout.brainChannels();
        Stream.ofNullable(root.entries().get("signal"))
                .flatMap(signal -> Stream.ofNullable(signal.entries().get("badChannels")))
                .flatMap(names -> names.items().stream())
                .filter(name -> name.value() != null)
                .forEach(name -> good.clear(name.blame(() -> layout.indexOf(name.text()))));
        return good;
    }

    Paradigm build(ChannelLayout layout) {
        return root.blame(() -> {
            ChannelRules.requireReference(this, layout);
            return chosen.create(common, ChannelRules.under(numerics, layout), numerics);
        });
    }

    /** Throws {@link InputException} if a marker that the protocol names is not among these. */
    public void requireMarkers(List<Marker> markers) {
        root.blame(() -> {
            Marker.requireAll(chosen.requiredMarkers(), markers);
            return markers;
        });
    }

    /** What the user should know about this protocol, though it can run. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(
                common.stimulation() == null ? List.of() : common.stimulation().warnings());
        warnings.addAll(common.watch().warnings());
        Caution.about(this).forEach(caution -> warnings.add(caution.message()));
        foreignModelWarning(common.participant()).ifPresent(warnings::add);
        return warnings;
    }

    /** What the operator must hear if a model names another participant than this one. */
    public Optional<String> foreignModelWarning(String participant) {
        return models().values().stream()
                .flatMap(file -> ownerOf(file).stream())
                .filter(owner -> !owner.equalsIgnoreCase(participant))
                .findFirst()
                .map(owner -> "The model was trained on " + owner + ", and the participant is " + participant
                        + "; use a model of this participant, or correct the code.");
    }

    private static Optional<String> ownerOf(Path model) {
        try {
            return ModelFile.open(model).participant();
        } catch (InputException unreadable) {
            // The paradigm says so when it reads the model.
            return Optional.empty();
        }
    }

    /** When stimuli will come, for the operator who is about to arm; empty without stimulation. */
    public Optional<String> stimulationOutlook() {
        return Optional.ofNullable(common.stimulation()).flatMap(chosen::stimulationOutlook);
    }

    /** As {@link Stimulating#triggeringWindowMs}. */
    public OptionalDouble triggeringWindowMs() {
        return chosen.triggeringWindowMs();
    }

    /** The protocol with its defaults filled in, those of its own amplifier too. */
    public String toYaml() {
        return toYaml(common.amplifier() == null ? null : amplifier());
    }

    /** The protocol with its defaults filled in, and with the amplifier that was really used, if any. */
    public String toYaml(@Nullable AmplifierChoice<?> amplifier) {
        Map<String, Object> shared = SettingsWriter.entriesOf(common);
        Map<String, Object> entries = new LinkedHashMap<>();
        Stream.of("version", "paradigm", "participant")
                .forEach(key -> entries.put(key, Objects.requireNonNull(shared.remove(key))));
        shared.remove("amplifier");
        if (amplifier != null) {
            entries.put("amplifier", amplifier.entries());
        }
        entries.putAll(SettingsWriter.entriesOf(chosen.settings()));
        entries.putAll(shared);
        return SettingsWriter.yaml(entries);
    }

    private Protocol completed() {
        return root.blame(() -> chosen.type().complete(this));
    }

    private static InputException fixed(String key) {
        return InputException.forKey(key, key + FIXED);
    }

    private static Node withValue(Node root, String dottedKey, @Nullable Object value) {
        return replaced(root, List.of(dottedKey.split("\\.", 32)), value == null ? null : Node.of(dottedKey, value));
    }

    private static Node replaced(Node section, List<String> keys, @Nullable Node value) {
        if (keys.isEmpty() && value != null) {
            return new Node(section.file(), section.line(), section.key(), value.value());
        }
        Map<String, Node> entries = new LinkedHashMap<>(section.entries());
        Node child = entries.getOrDefault(keys.get(0), new Node(section.file(), 0, section.keyOf(keys.get(0)), null));
        if (value == null && keys.size() == 1) {
            entries.remove(keys.get(0));
        } else {
            entries.put(keys.get(0), replaced(child, keys.subList(1, keys.size()), value));
        }
        return new Node(section.file(), section.line(), section.key(), entries);
    }
}
