package org.cortiloop.dsp.spectrum;

import org.cortiloop.dsp.lanes.Tile;

/** Averages spectra over half-overlapping windows, each less its mean. One thread at a time may use an instance. */
public interface EpochSpectrum {
    /** Returns the one-sided power density, per hertz, by lane and bin, of a {@link Tile} of at least one window's rows. */
    double[][] of(double[] tile, int rows, int lanes);
}
