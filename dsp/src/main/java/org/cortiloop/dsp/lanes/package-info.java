/** The tile of eight channels that all kernels work on, and the choice between vector and scalar kernels. */
@NullMarked
package org.cortiloop.dsp.lanes;

import org.jspecify.annotations.NullMarked;
