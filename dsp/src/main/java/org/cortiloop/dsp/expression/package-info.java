/** Arithmetic and conditions that users write, in BCI2000's syntax. */
@NullMarked
package org.cortiloop.dsp.expression;

import org.jspecify.annotations.NullMarked;
