package org.cortiloop.server.erp;

import java.io.IOException;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.server.models.Job;
import org.cortiloop.server.models.ModelKind;

/** A kind of model whose recordings are those of a speller. */
public interface FlashKind extends ModelKind {
    Outcome evaluate(ModelFile model, Job job, SpellerFlags flags) throws IOException;

    @Override
    default Outcome evaluate(ModelFile model, Job job) throws IOException {
        return evaluate(model, job, new SpellerFlags());
    }
}
