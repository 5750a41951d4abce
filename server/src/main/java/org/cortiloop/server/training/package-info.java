/** What the families of models share in {@code train}, {@code evaluate} and {@code explain}. */
@NullMarked
package org.cortiloop.server.training;

import org.jspecify.annotations.NullMarked;
