package org.cortiloop.server.paradigm.speller;

import org.cortiloop.decoders.erp.SpellerModel;
import org.cortiloop.server.engine.model.ModelKind;

/** A kind of model whose files hold a {@link SpellerModel}. */
public interface FlashClassifierKind extends ModelKind {}
