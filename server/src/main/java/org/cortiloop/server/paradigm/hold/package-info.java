/** The response-hold paradigm: single pulses whose amplitude keeps the evoked response at a target. */
@NullMarked
package org.cortiloop.server.paradigm.hold;

import org.jspecify.annotations.NullMarked;
