/** Takes states and markers from other programs, in the lines of BCI2000's AppConnector. */
@NullMarked
package org.cortiloop.server.live.connector;

import org.jspecify.annotations.NullMarked;
