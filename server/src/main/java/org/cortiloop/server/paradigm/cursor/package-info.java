/** The cursor task: band powers steer a cursor to targets, as in BCI2000. */
@NullMarked
package org.cortiloop.server.paradigm.cursor;

import org.jspecify.annotations.NullMarked;
