package org.cortiloop.server.live;

import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.core.Sender;
import org.jspecify.annotations.Nullable;

/**
 * Why a session ended.
 *
 * @param fault null if it ended as it should; an {@link InputException} if the protocol was to blame
 * @param sender null unless somebody asked for the end
 */
public record Ending(
        String reason, @Nullable Throwable fault, @Nullable Sender sender) {
    public Ending(String reason, @Nullable Throwable fault) {
        this(reason, fault, null);
    }

    public static Ending normal(String reason) {
        return new Ending(reason, null);
    }

    static Ending failure(String reason) {
        return new Ending(reason, new IllegalStateException(reason));
    }

    /** The stage is the subject of a sentence, such as "Writing the session". */
    public static Ending failure(String stage, Throwable cause) {
        return new Ending(
                cause instanceof InputException
                        ? Words.reason(cause)
                        : stage + " failed, so the session was stopped: " + Words.reason(cause) + ".",
                cause);
    }
}
