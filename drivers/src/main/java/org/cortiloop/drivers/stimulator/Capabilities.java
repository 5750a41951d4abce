package org.cortiloop.drivers.stimulator;

/** What one output can give. Currents are in nanoamperes, and whole multiples of the resolution. */
public record Capabilities(int outputs, int rangeNa, int resolutionNa, int timeStepUs) {}
