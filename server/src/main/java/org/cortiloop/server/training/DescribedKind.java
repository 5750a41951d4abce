package org.cortiloop.server.training;

import java.util.List;
import java.util.function.Supplier;
import org.cortiloop.server.engine.model.ModelKind;

/** A kind of model that states its name, help and trainer once, when it is made. */
public abstract class DescribedKind implements ModelKind {
    private final String name;
    private final String title;
    private final String description;
    private final Supplier<Trainer> trainers;
    private final List<String> quickFlags;

    protected DescribedKind(
            String name, String title, String description, Supplier<Trainer> trainers, String... quickFlags) {
        this.name = name;
        this.title = title;
        this.description = description;
        this.trainers = trainers;
        this.quickFlags = List.of(quickFlags);
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final String title() {
        return title;
    }

    @Override
    public final String description() {
        return description;
    }

    @Override
    public final Trainer newTrainer() {
        return trainers.get();
    }

    @Override
    public final List<String> quickFlags() {
        return quickFlags;
    }
}
