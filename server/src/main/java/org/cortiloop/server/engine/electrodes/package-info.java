/** The protocol's {@code electrodes} section, and how it describes a signal's channels. */
@NullMarked
package org.cortiloop.server.engine.electrodes;

import org.jspecify.annotations.NullMarked;
