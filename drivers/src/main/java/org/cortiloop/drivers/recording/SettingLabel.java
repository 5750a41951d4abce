package org.cortiloop.drivers.recording;

import java.util.Optional;
import org.cortiloop.dsp.signal.Marker;

/** The marker that names the stimulation setting in force. All is in its text, which every format keeps. */
public final class SettingLabel {
    private static final String PREFIX = "Setting:";

    private SettingLabel() {}

    /** The setting that a marker names, if it is one of these. */
    public static Optional<String> of(Marker marker) {
        String label = marker.label();
        return label.regionMatches(true, 0, PREFIX, 0, PREFIX.length())
                ? Optional.of(label.substring(PREFIX.length()).strip())
                : Optional.empty();
    }

    static Marker beside(Marker task, String setting) {
        return new Marker(task.sample(), task.durationSamples(), "Comment", PREFIX + " " + setting);
    }
}
