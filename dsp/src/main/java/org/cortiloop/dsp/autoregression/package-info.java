/** Burg's method on one window of one channel, for programs that use this module as a library. */
@NullMarked
package org.cortiloop.dsp.autoregression;

import org.jspecify.annotations.NullMarked;
