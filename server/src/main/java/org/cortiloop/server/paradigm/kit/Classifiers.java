package org.cortiloop.server.paradigm.kit;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.model.ClassifierKind;
import org.cortiloop.server.engine.protocol.ParadigmType;
import org.jspecify.annotations.Nullable;

/** The classifiers that one protocol names. Each file is read once, so that a session keeps the model that it began with. */
public final class Classifiers {
    /** The protocol's key. */
    public static final String KEY = "classifier.model";

    private final Map<Path, Classifier> known = new ConcurrentHashMap<>();

    /** As {@link ParadigmType#models}. */
    public static Map<String, Path> files(@Nullable Path file) {
        return file == null ? Map.of() : Map.of(KEY, file);
    }

    /** Null for no file. Throws {@link InputException} unless the file holds a classifier. */
    public @Nullable Classifier in(@Nullable Path file) {
        return file == null ? null : known.computeIfAbsent(file, ClassifierKind::open);
    }

    /** As {@link ParadigmType#hasSimulatedModel}. */
    public boolean isSimulated(@Nullable Path file) {
        Classifier classifier = in(file);
        return classifier != null && classifier.inputs().simulated();
    }

    /** As {@link ParadigmType#namedChannels}. */
    public List<String> namedChannels(@Nullable Path file, SignalSettings signal) {
        Classifier classifier = in(file);
        return Stream.concat(
                        classifier == null ? Stream.empty() : classifier.inputs().namedChannels().stream(),
                        signal.namedChannels().stream())
                .toList();
    }

    /** As {@link ParadigmType#trainedLayout}. */
    public Optional<ChannelLayout> layout(@Nullable Path file, SignalSettings signal) {
        return Optional.ofNullable(in(file)).map(classifier -> {
            Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
            return ChannelLayout.ofVoltages(
                    Stream.concat(classifier.inputs().namedChannels().stream(), signal.badChannels().stream())
                            .filter(name -> seen.add(ChannelLayout.plain(name)))
                            .toList(),
                    classifier.inputs().rateHz());
        });
    }
}
