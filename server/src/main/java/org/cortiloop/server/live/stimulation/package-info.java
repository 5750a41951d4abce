/** Puts a guarded stimulator into a live session: who may arm it, and what disarms it. */
@NullMarked
package org.cortiloop.server.live.stimulation;

import org.jspecify.annotations.NullMarked;
