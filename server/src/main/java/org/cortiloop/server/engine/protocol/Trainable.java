package org.cortiloop.server.engine.protocol;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.model.ModelKind;

/**
 * A paradigm that comes by its model from a recorded calibration. From this alone it gets its training in the console, its
 * demo with each kind of model, its warm-up and its checks in the gate.
 */
public interface Trainable<S extends Record> extends UsesModel<S>, Demonstrable<S> {
    /** The interface that a kind of model implements to be of use here. */
    Class<? extends ModelKind> modelFamily();

    /** The kind that the demo and the console take unless they are told otherwise. */
    String usualModelKind();

    /** Whether a session without a model is only a calibration. */
    default boolean needsModel() {
        return true;
    }

    /** For the demo's patient, without an amplifier. One run of it is enough to train on. */
    default String calibrationProtocol() {
        return demoProtocol();
    }

    /** The channels and the rate that the settings' model was trained on. The warm-up and the benchmarks make up such a signal. */
    Optional<ChannelLayout> trainedLayout(S settings);

    /** Whether its models can be trained on sessions of that paradigm. */
    default boolean learnsFrom(ParadigmType<?> other) {
        return other.name().equals(name());
    }

    /** Turns a protocol of such a session into one that uses this model. */
    default Protocol withModel(Protocol protocol, Path model) {
        return protocol.withValue(modelKey(), model.toAbsolutePath().toString());
    }

    /** The installed kinds of its family, as {@code train} names them, with the usual one first. */
    default List<String> modelKinds() {
        return ModelKind.namesOf(modelFamily()).stream()
                .sorted(Comparator.comparing(kind -> !kind.equals(usualModelKind())))
                .toList();
    }
}
