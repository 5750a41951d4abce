/** Training, scoring and reports for the models that work on a speller's recordings. */
@NullMarked
package org.cortiloop.server.training.speller;

import org.jspecify.annotations.NullMarked;
