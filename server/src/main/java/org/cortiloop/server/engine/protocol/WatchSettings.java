package org.cortiloop.server.engine.protocol;

import java.util.List;
import org.cortiloop.dsp.input.Setting;

/** The protocol's {@code watch} section. */
public record WatchSettings(
        @Setting(
                fallback = "true",
                label = "Watch the signal",
                help = "Stops feedback and disarms the stimulator when the signal looks like a seizure or a bad lead.")
        boolean enabled) {

    /** What the operator must hear, above all before arming. */
    public List<String> warnings() {
        return enabled
                ? List.of()
                : List.of("The watch is off, so a seizure or a bad lead can drive feedback and pulses.");
    }
}
