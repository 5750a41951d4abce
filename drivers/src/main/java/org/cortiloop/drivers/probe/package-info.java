/** Listens to an amplifier for a few seconds, and reports on its timing and signal. */
@NullMarked
package org.cortiloop.drivers.probe;

import org.jspecify.annotations.NullMarked;
