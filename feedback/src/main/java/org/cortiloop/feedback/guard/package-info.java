/** The guard that every stimulus passes. It stands alone, refuses rather than clamps, and fails to off. */
@NullMarked
package org.cortiloop.feedback.guard;

import org.jspecify.annotations.NullMarked;
