package org.cortiloop.drivers.lsl;

import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/**
 * How streams are offered to other LSL programs.
 *
 * @param name of the signal; markers and decisions add {@code -markers} and {@code -decisions}
 * @param listen this machine's address to serve on; null for loopback in scope {@code machine}, and all in the others
 * @param port on which queries are heard; 0 for any free one, where only those who are told it will look
 */
public record OutletSettings(
        @Setting(fallback = "Cortiloop") String name,
        @Setting(fallback = "machine") LslScope scope,
        @Nullable String listen,
        @Setting(fallback = "16571", min = 0, max = 65_535) int port) {
    public OutletSettings {
        if (name.isBlank() || name.length() > 200) {
            throw new InputException("An LSL stream needs a name of 1 to 200 characters.");
        }
        if (listen != null && scope != LslScope.MACHINE) {
            throw new InputException(
                    "An LSL outlet that answers broadcasts listens on every address; give either a scope or an address to listen on.");
        }
    }

    String host() {
        return listen != null ? listen : scope == LslScope.MACHINE ? LslScope.LOOPBACK : "0.0.0.0";
    }
}
