package org.cortiloop.server.engine.protocol;

import java.util.List;

/** A paradigm whose phases can follow markers that its protocol names. */
public interface CuedByMarkers<S extends Record> extends ParadigmType<S> {
    /** The markers without which a recording is of no use to these settings. */
    List<String> requiredMarkers(S settings);
}
