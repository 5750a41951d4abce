/** The pure core: frames and events in, decisions out, with the sample count as its only clock. */
@NullMarked
package org.cortiloop.server.engine.core;

import org.jspecify.annotations.NullMarked;
