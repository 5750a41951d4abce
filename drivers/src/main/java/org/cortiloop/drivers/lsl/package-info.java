/** Lab Streaming Layer, protocol 1.10, spoken without liblsl: the inlet driver, outlets and an emulator. */
@NullMarked
package org.cortiloop.drivers.lsl;

import org.jspecify.annotations.NullMarked;
