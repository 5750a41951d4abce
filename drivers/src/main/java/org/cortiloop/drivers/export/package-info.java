/** Converts a recording to EDF+, BDF+, BrainVision, CSV or BIDS, piece by piece. */
@NullMarked
package org.cortiloop.drivers.export;

import org.jspecify.annotations.NullMarked;
