package org.cortiloop.server.engine.session;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a session's chain of hashes says of its files.
 *
 * @param hash the final one, if the seal is intact
 * @param sealedSamples how far every file agrees with the chain
 * @param alterations a sentence for each file that is not as it was written
 */
public record Seal(State state, @Nullable String hash, long sealedSamples, List<String> alterations) {
    /** The verdict in a word. */
    public enum State {
        /** The session was finished, and every byte is as it was written. */
        INTACT,
        /** The session was cut short or is still running, and is as it was written up to the sealed samples. */
        UNFINISHED,
        BROKEN,
        /** The session is of format 1, which had no seal. */
        UNSEALED;

        @com.fasterxml.jackson.annotation.JsonValue
        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Reads every sealed byte of a folder, which need not open as a session any more. */
    public static Seal of(Path folder) throws IOException {
        return new SealCheck(folder, Long.MAX_VALUE).run();
    }

    /** Broken, unless its final hash begins with the digits that were noted when the session ended. */
    public Seal against(String noted) {
        if (state == State.BROKEN || (hash != null && hash.startsWith(noted.toLowerCase(Locale.ROOT)))) {
            return this;
        }
        return new Seal(
                State.BROKEN,
                null,
                0,
                List.of("The session has " + (hash == null ? "no final seal" : "the seal " + hash) + ", and " + noted
                        + " was noted."));
    }

    public Optional<String> warning() {
        return state == State.BROKEN
                ? Optional.of("This session was altered after it was recorded. " + String.join(" ", alterations))
                : Optional.empty();
    }
}
