package org.cortiloop.server.engine.protocol;

import org.cortiloop.drivers.lsl.OutletSettings;
import org.cortiloop.dsp.input.Setting;

/**
 * The protocol's {@code publish} section: who else may watch a live session.
 *
 * @param lsl offers the signal, markers and decisions as LSL streams
 */
public record PublishSettings(@Setting(fallback = "{}") OutletSettings lsl) {}
