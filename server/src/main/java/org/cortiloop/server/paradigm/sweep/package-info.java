/** The intensity-sweep paradigm: single pulses of several intensities, in random order. */
@NullMarked
package org.cortiloop.server.paradigm.sweep;

import org.jspecify.annotations.NullMarked;
