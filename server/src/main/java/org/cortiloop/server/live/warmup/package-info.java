/** Runs the whole hot path on made-up signal until the compiler is done with it. */
@NullMarked
package org.cortiloop.server.live.warmup;

import org.jspecify.annotations.NullMarked;
