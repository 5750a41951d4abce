package org.cortiloop.drivers.rda;

import org.cortiloop.dsp.signal.Marker;

/** RDA has no field that tells a recording from a patient, so an ordinary comment in a client's first block does. */
final class PlaybackLabel {
    static final Marker MARKER = new Marker(0, 0, "Comment", "Played back by Cortiloop");

    private PlaybackLabel() {}

    static boolean is(Marker marker) {
        return marker.description().equals(MARKER.description());
    }
}
