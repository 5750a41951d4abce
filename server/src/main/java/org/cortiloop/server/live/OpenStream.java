package org.cortiloop.server.live;

import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.server.core.Paradigm;

/** All that can be built only once the amplifier has told its channels. */
record OpenStream(StreamInfo info, Paradigm paradigm, SampleBuffer samples) {}
