package org.cortiloop.server.training.speller;

import java.io.IOException;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;

/** A kind of model whose recordings are those of a speller. */
public interface FlashKind extends ModelKind {
    Outcome evaluate(ModelFile model, Job job, SpellerFlags flags) throws IOException;

    @Override
    default Outcome evaluate(ModelFile model, Job job) throws IOException {
        return evaluate(model, job, new SpellerFlags());
    }
}
