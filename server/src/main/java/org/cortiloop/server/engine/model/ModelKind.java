package org.cortiloop.server.engine.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.drivers.plugin.Plugins;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** Adds a kind of model to {@code train} and {@code evaluate}. {@link Plugins} finds implementations. */
public interface ModelKind {
    /** The kind's own flags, as fields annotated for picocli, and what they do. */
    interface Trainer {
        /** Writes the model with {@link ModelFile#write}. */
        Outcome train(Job job, long seed, Path model) throws IOException;
    }

    /** A command's result, as one JSON object and for people. */
    record Outcome(Map<String, @Nullable Object> numbers, String text) {}

    /** What follows {@code train}, and stands in the model's file. */
    String name();

    /** What the console calls it. */
    default String title() {
        return name();
    }

    /** One sentence for the help. */
    String description();

    Trainer newTrainer();

    /** Flags with which it trains on a simulated calibration in a second or two, for the demo and the latency gate. */
    default List<String> quickFlags() {
        return List.of();
    }

    Outcome evaluate(ModelFile model, Job job) throws IOException;

    /** In order of their names. */
    static List<ModelKind> all() {
        return List.copyOf(Plugins.byName(ModelKind.class, ModelKind::name, ModelKind::description)
                .values());
    }

    /** The names of the kinds that implement an interface, in the order in which they are registered. */
    static List<String> namesOf(Class<? extends ModelKind> family) {
        return Plugins.inOrder(ModelKind.class, ModelKind::name).stream()
                .filter(family::isInstance)
                .map(ModelKind::name)
                .toList();
    }

    /** Throws {@link InputException} if there is none of that name. */
    static ModelKind named(String name) {
        return all().stream()
                .filter(kind -> kind.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new InputException("There is no kind of model '" + name + "'; the kinds are "
                        + Words.list(all().stream().map(ModelKind::name).toList()) + "."));
    }
}
