package org.cortiloop.drivers.amplifier;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/**
 * What a device is about to send.
 *
 * @param device for people and the session's record, such as "BrainVision RDA at 127.0.0.1:51244"
 * @param simulated whether the signal is known to come from no real person
 * @param delayMs by how much the device's filters and link delay the signal, as declared; null where nobody has said
 * @param details further facts for the session's record, such as {@link #REFERENCE}
 */
public record StreamInfo(
        ChannelLayout layout,
        String device,
        boolean simulated,
        @Nullable Double delayMs,
        Map<String, String> details) {
    /** The key of the detail that says what the voltages are measured against. */
    public static final String REFERENCE = "reference";

    private static final String PLAYED_BACK = "playedBack";

    public StreamInfo {
        details = Collections.unmodifiableMap(new TreeMap<>(details));
    }

    public StreamInfo(ChannelLayout layout, String device, boolean simulated) {
        this(layout, device, simulated, null, Map.of());
    }

    /** Whether the signal is known to be a recording, played as if it were live. It is kept among the details. */
    public boolean playedBack() {
        return "true".equals(details.get(PLAYED_BACK));
    }

    /** The same stream, known to be a recording. */
    public StreamInfo asPlayedBack() {
        Map<String, String> more = new TreeMap<>(details);
        more.put(PLAYED_BACK, "true");
        return new StreamInfo(layout, device, simulated, delayMs, more);
    }
}
