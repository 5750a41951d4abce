/** Burg's autoregressive fit over a sliding window, and the band power of the fitted model. */
@NullMarked
package org.cortiloop.dsp.burg;

import org.jspecify.annotations.NullMarked;
