package org.cortiloop.server.bci2000;

import java.util.function.Predicate;
import org.cortiloop.drivers.bci2000.Parameters;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/**
 * What an import knows of the recording that it is for.
 *
 * @param header null unless it is a .dat file
 * @param givesState whether its markers say all there is to say about a state
 */
record ReplayedRecording(ChannelLayout layout, @Nullable Parameters header, Predicate<String> givesState) {}
