package org.cortiloop.server.engine.model;

import java.nio.file.Path;
import java.util.TreeSet;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/** A kind of model that is a {@link Classifier}. From this alone it runs in every paradigm that takes a classifier. */
public interface ClassifierKind extends ModelKind {
    /** Throws {@link InputException} if the file is damaged or too new. */
    Classifier read(ModelFile file);

    /** Throws {@link InputException} unless the file holds a classifier. */
    static ClassifierKind of(ModelFile file) {
        if (ModelKind.named(file.kind()) instanceof ClassifierKind kind) {
            return kind;
        }
        throw new InputException(
                file.path() + " holds a model of kind '" + file.kind() + "', and this needs a classifier: "
                        + Words.list(new TreeSet<>(ModelKind.namesOf(ClassifierKind.class))) + ".");
    }

    /** The classifier in a file, of whichever kind. */
    static Classifier open(Path path) {
        ModelFile file = ModelFile.open(path);
        return of(file).read(file);
    }
}
