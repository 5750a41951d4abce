package org.cortiloop.dsp.burg;

/** A stretch of frequencies. */
public record Band(double lowHz, double highHz) {}
