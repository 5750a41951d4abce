/** A device's clock against the host's, and losses that show only in time stamps. Not for plug-ins. */
@NullMarked
package org.cortiloop.drivers.timing;

import org.jspecify.annotations.NullMarked;
