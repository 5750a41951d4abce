/** A live session: the driver's ring, the decode stage, and the recorder behind them. */
@NullMarked
package org.cortiloop.server.live;

import org.jspecify.annotations.NullMarked;
