/** Decoding the stimulation intensity from recordings: training, scoring, the report and proposals. */
@NullMarked
package org.cortiloop.server.training.intensity;

import org.jspecify.annotations.NullMarked;
