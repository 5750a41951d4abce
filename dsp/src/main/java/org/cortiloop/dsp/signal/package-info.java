/** The vocabulary of sampled signals: channels, markers, gaps and steps. */
@NullMarked
package org.cortiloop.dsp.signal;

import org.jspecify.annotations.NullMarked;
