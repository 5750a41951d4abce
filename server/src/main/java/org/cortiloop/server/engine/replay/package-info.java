/** Sends recordings through the loop as fast as it goes, and checks sessions against that. */
@NullMarked
package org.cortiloop.server.engine.replay;

import org.jspecify.annotations.NullMarked;
