/** The machine under a live session, behind one interface so that a simulation can stand in for it. */
@NullMarked
package org.cortiloop.server.live.host;

import org.jspecify.annotations.NullMarked;
