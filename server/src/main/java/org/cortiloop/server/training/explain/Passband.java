package org.cortiloop.server.training.explain;

/**
 * A filter without delay, whose gain falls from 1 to 0 within 1 Hz around each edge.
 *
 * @param lowHz 0 for a low-pass
 * @param scrambles whether what lies outside stays, with random phases, instead of being removed
 */
record Passband(double lowHz, double highHz, boolean scrambles) {
    private static final double EDGE_HZ = 1;

    double gain(double hz) {
        return (lowHz > 0 ? rise(hz - lowHz) : 1) * rise(highHz - hz);
    }

    private static double rise(double insideHz) {
        return Math.abs(insideHz) >= EDGE_HZ / 2
                ? (insideHz > 0 ? 1 : 0)
                : 0.5 + 0.5 * StrictMath.sin(Math.PI * insideHz / EDGE_HZ);
    }
}
