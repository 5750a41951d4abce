/** A decoder that learns while it gives feedback. */
@NullMarked
package org.cortiloop.decoders.learning;

import org.jspecify.annotations.NullMarked;
