/** The base for devices on a serial port, and what is wrong with a port that will not open. */
@NullMarked
package org.cortiloop.drivers.serial;

import org.jspecify.annotations.NullMarked;
