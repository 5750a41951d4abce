package org.cortiloop.drivers.recording;

import org.cortiloop.dsp.signal.Marker;

/** The marker that travels with simulated data, so that the label survives any wire or file format. */
public final class SimulationLabel {
    public static final Marker MARKER = new Marker(0, 0, "Comment", "Simulated data");

    private SimulationLabel() {}

    public static boolean is(Marker marker) {
        // Formats without marker types may put the type in front.
        return marker.description().endsWith(MARKER.description());
    }
}
