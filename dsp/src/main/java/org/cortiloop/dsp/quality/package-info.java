/** Tells signal from what only looks like it: flat, saturated and non-finite input. */
@NullMarked
package org.cortiloop.dsp.quality;

import org.jspecify.annotations.NullMarked;
