/** Passes any amplifier's signal on to an outlet. */
@NullMarked
package org.cortiloop.drivers.relay;

import org.jspecify.annotations.NullMarked;
