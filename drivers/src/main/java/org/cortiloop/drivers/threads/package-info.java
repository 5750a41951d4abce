/** Background threads. Not for plug-ins. */
@NullMarked
package org.cortiloop.drivers.threads;

import org.jspecify.annotations.NullMarked;
