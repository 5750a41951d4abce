/** Which frequencies a classifier relies on, found by scoring it on filtered copies of recordings. */
@NullMarked
package org.cortiloop.server.training.explain;

import org.jspecify.annotations.NullMarked;
