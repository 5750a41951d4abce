/** What all learned two-class decoders share: their inputs, their windows, and how they stream. */
@NullMarked
package org.cortiloop.decoders.classify;

import org.jspecify.annotations.NullMarked;
