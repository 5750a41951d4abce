package org.cortiloop.server.paradigm.kit;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.model.ClassifierKind;
import org.cortiloop.server.engine.protocol.Trainable;
import org.jspecify.annotations.Nullable;

/** A paradigm that takes a classifier of any kind. Each file is read once, so that a session keeps the model that it began with. */
public abstract class ClassifierParadigmType<S extends Record> implements Trainable<S> {
    public static final String MODEL_KEY = "classifier.model";

    private final Map<Path, Classifier> known = new ConcurrentHashMap<>();

    protected abstract SignalSettings signalOf(S settings);

    /** Null for no model. Throws {@link InputException} unless its file holds a classifier. */
    protected final @Nullable Classifier classifierOf(S settings) {
        Path file = modelFile(settings);
        return file == null ? null : known.computeIfAbsent(file, ClassifierKind::open);
    }

    @Override
    public final String modelKey() {
        return MODEL_KEY;
    }

    @Override
    public final Class<ClassifierKind> modelFamily() {
        return ClassifierKind.class;
    }

    @Override
    public final boolean hasSimulatedModel(S settings) {
        Classifier classifier = classifierOf(settings);
        return classifier != null && classifier.inputs().simulated();
    }

    @Override
    public List<String> namedChannels(S settings) {
        return Stream.concat(
                        Stream.ofNullable(classifierOf(settings))
                                .flatMap(classifier -> classifier.inputs().namedChannels().stream()),
                        signalOf(settings).namedChannels().stream())
                .toList();
    }

    @Override
    public final Optional<ChannelLayout> trainedLayout(S settings) {
        return Optional.ofNullable(classifierOf(settings))
                .map(Classifier::inputs)
                .map(inputs -> MadeUpLayout.of(
                        inputs.namedChannels(), signalOf(settings).badChannels(), inputs.rateHz()));
    }
}
