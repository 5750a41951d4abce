package org.cortiloop.server.engine.protocol;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A paradigm whose protocol can name a model file. A session keeps a copy of it. */
public interface UsesModel<S extends Record> extends ParadigmType<S> {
    /** The dotted key of the protocol. */
    String modelKey();

    /** Null if these settings name none. It does not open the file. */
    @Nullable
    Path modelFile(S settings);

    /** Whether there is a model, and it was trained on simulated data. */
    boolean hasSimulatedModel(S settings);
}
