package org.cortiloop.server.console.bedside;

import java.util.Map;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.server.console.scope.Scope;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.jspecify.annotations.Nullable;

/** An amplifier that is in use, for a look at its signal or for a session. Any thread may ask. */
public sealed interface Connection permits Preview, OpenSession {
    AmplifierChoice<?> choice();

    AmplifierStatus amplifier();

    Map<String, Double> impedancesKohm();

    /** Null until the amplifier has told its channels. */
    @Nullable
    Scope scope();

    /** The most recent loss of samples, or null. */
    @Nullable
    Loss lastLoss();

    /** The most recent warning of the driver or the loop, or null. */
    @Nullable
    Warning lastWarning();

    /** A sentence for the operator. */
    record Warning(long atNs, String message) {}

    /** A gap in the signal, of 0 samples if its length is not known. */
    record Loss(long atNs, long samples) {}
}
