/** Finds seizures, muscle, hum and failing leads in raw signal. It is a tripwire, and makes no diagnosis. */
@NullMarked
package org.cortiloop.dsp.watch;

import org.jspecify.annotations.NullMarked;
