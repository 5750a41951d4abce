package org.cortiloop.dsp.signal;

/**
 * A break in a signal. Nothing stands in for what was lost, so sample numbers count straight across it.
 *
 * @param sample the first frame after the break
 * @param lostSamples how many frames are missing, or 0 where that is not known
 */
public record Gap(long sample, long lostSamples) {}
