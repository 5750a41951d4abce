/** Continuous movement from band power: the Wiener filter and echo state networks, and their training. */
@NullMarked
package org.cortiloop.decoders.trajectory;

import org.jspecify.annotations.NullMarked;
