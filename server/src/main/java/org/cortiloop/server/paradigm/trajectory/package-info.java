/** The trajectory paradigm: a trained model steers a cursor to targets. */
@NullMarked
package org.cortiloop.server.paradigm.trajectory;

import org.jspecify.annotations.NullMarked;
