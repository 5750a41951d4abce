/** The screening paradigm: cued attempts to move, with no feedback. */
@NullMarked
package org.cortiloop.server.paradigm.screening;

import org.jspecify.annotations.NullMarked;
