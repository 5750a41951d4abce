package org.cortiloop.drivers.recording;

/**
 * A channel that its file holds at less than the recording's rate.
 *
 * @param index its place in the layout
 * @param firstValues up to five, as stored: at its own rate
 */
public record SlowChannel(int index, double rateHz, float[] firstValues) {}
