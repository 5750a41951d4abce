/** What paradigms are built from: the state of a run, trial timing, the watch on the signal, and blanking. */
@NullMarked
package org.cortiloop.server.paradigm.kit;

import org.jspecify.annotations.NullMarked;
