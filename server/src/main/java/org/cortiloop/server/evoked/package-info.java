/** The paradigms that give single pulses and read the response: the intensity sweep, and holding a response at its target. */
@NullMarked
package org.cortiloop.server.evoked;

import org.jspecify.annotations.NullMarked;
