/** The TCP plumbing that drivers, emulators and relays share. Not for plug-ins. */
@NullMarked
package org.cortiloop.drivers.net;

import org.jspecify.annotations.NullMarked;
