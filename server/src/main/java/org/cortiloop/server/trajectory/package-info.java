/** Continuous movement: the live paradigm, and training and scoring its models. */
@NullMarked
package org.cortiloop.server.trajectory;

import org.jspecify.annotations.NullMarked;
