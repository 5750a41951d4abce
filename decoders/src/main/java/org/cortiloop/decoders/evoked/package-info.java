/** From the response that a pulse evokes to the pulse's intensity: preprocessing, training and scoring. */
@NullMarked
package org.cortiloop.decoders.evoked;

import org.jspecify.annotations.NullMarked;
