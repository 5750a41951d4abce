package org.cortiloop.drivers.parsing;

import java.util.ArrayList;
import java.util.List;
import org.cortiloop.dsp.signal.Marker;

/** Makes markers of a trigger channel: each change to a code other than 0 is one, and lasts while the code does. */
public final class Triggers {
    /** The bits that carry a code; BioSemi keeps its own flags above them. */
    public static final int LINES = 0xFFFF;

    private final List<Marker> markers = new ArrayList<>();
    private long code;
    private long sinceSample;

    /** Whether a channel of this name holds trigger codes by custom. */
    public static boolean isChannelName(String name) {
        return name.equalsIgnoreCase("Status") || name.equalsIgnoreCase("Trigger");
    }

    /** Samples must come in order. A code that is there from the first sample on is the resting level, and no event. */
    public void accept(long sample, long newCode) {
        if (newCode != code) {
            if (code != 0 && sinceSample > 0) {
                FileLimits.add(
                        markers,
                        new Marker(sinceSample, sample - sinceSample, MarkerText.TRIGGER, Long.toString(code)));
            }
            code = newCode;
            sinceSample = sample;
        }
    }

    public List<Marker> finish(long sampleCount) {
        accept(sampleCount, 0);
        return markers;
    }
}
