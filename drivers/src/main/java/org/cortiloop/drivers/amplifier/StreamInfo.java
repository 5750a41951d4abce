package org.cortiloop.drivers.amplifier;

import org.cortiloop.dsp.signal.ChannelLayout;

/**
 * What a device is about to send.
 *
 * @param device for people and the session's record, such as "BrainVision RDA at 127.0.0.1:51244"
 * @param simulated whether the signal is known to come from no real person
 */
public record StreamInfo(ChannelLayout layout, String device, boolean simulated) {}
