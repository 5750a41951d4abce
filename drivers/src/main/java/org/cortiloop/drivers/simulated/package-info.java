/** A simulated patient with an electrode grid over the hand area, and the driver that plays it. */
@NullMarked
package org.cortiloop.drivers.simulated;

import org.jspecify.annotations.NullMarked;
