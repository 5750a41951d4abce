/** Turns BCI2000's parameters into a protocol, and compares a replay with what BCI2000 decided. */
@NullMarked
package org.cortiloop.server.bci2000;

import org.jspecify.annotations.NullMarked;
