/** Training and scoring the decoders of continuous movement. */
@NullMarked
package org.cortiloop.server.training.trajectory;

import org.jspecify.annotations.NullMarked;
