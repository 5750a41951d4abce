/** From raw frames to band power: references, filters and the Burg stage, as a protocol sets them. */
@NullMarked
package org.cortiloop.decoders.features;

import org.jspecify.annotations.NullMarked;
