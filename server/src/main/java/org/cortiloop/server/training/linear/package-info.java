/** The kinds of classifier that end in a linear rule: lda, svm and tangent. */
@NullMarked
package org.cortiloop.server.training.linear;

import org.jspecify.annotations.NullMarked;
