/** BrainAmp amplifiers through BrainVision Recorder's Remote Data Access, and an emulator of it. */
@NullMarked
package org.cortiloop.drivers.rda;

import org.jspecify.annotations.NullMarked;
