/** The paradigms that cue the patient and record, with no feedback: screening and rest. */
@NullMarked
package org.cortiloop.server.cued;

import org.jspecify.annotations.NullMarked;
