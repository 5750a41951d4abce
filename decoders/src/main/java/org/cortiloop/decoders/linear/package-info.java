/** Linear classifiers: shrinkage LDA and the support vector machine, feature selection, and their model on band powers. */
@NullMarked
package org.cortiloop.decoders.linear;

import org.jspecify.annotations.NullMarked;
