/** Covariances of band-passed channels, mapped to the tangent space at a centre that follows the signal. */
@NullMarked
package org.cortiloop.decoders.tangent;

import org.jspecify.annotations.NullMarked;
