/** What paradigms of single pulses are built from: asking for pulses, and catching the responses. */
@NullMarked
package org.cortiloop.server.paradigm.kit.pulses;

import org.jspecify.annotations.NullMarked;
