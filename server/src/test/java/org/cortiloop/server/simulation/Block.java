package org.cortiloop.server.simulation;

import org.cortiloop.drivers.simulated.TroubleSettings;

/**
 * The truth about one block of the device.
 *
 * @param first its first frame by the device's own time, which runs on while nothing is sent
 * @param stream rises with each Start message
 * @param numbering rises whenever the counter loses its meaning
 * @param takenNs when its last frame was measured
 * @param standstillNs for how long in all the device's clock had stood still by then
 * @param trouble what was laid over it
 */
record Block(
        long first,
        float[] values,
        int stream,
        int numbering,
        long takenNs,
        long standstillNs,
        TroubleSettings.Kind trouble) {
    int frameCount() {
        return values.length / Recipe.CHANNELS.size();
    }
}
