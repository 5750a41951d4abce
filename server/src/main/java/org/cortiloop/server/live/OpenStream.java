package org.cortiloop.server.live;

import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.server.engine.protocol.Changeable;

/** All that can be built only once the amplifier has told its channels. */
record OpenStream(StreamInfo info, Changeable paradigm, SampleBuffer samples) {}
