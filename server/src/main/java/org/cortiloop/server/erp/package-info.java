/** Training, scoring and reports for the models that work on a speller's recordings. */
@NullMarked
package org.cortiloop.server.erp;

import org.jspecify.annotations.NullMarked;
