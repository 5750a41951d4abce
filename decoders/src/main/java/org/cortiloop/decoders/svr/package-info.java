/** Support vector regression with a Gaussian kernel, solved in the primal, and the choice of its hyperparameters. */
@NullMarked
package org.cortiloop.decoders.svr;

import org.jspecify.annotations.NullMarked;
