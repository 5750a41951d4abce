/** Causal filters that run on a stream, and references between channels. */
@NullMarked
package org.cortiloop.dsp.filter;

import org.jspecify.annotations.NullMarked;
