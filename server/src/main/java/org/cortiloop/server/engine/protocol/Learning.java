package org.cortiloop.server.engine.protocol;

import java.util.List;

/**
 * How a paradigm comes by a model: a session of its calibration is recorded, a model of one of the kinds is trained on it
 * with no flags, and the key names that model.
 *
 * @param modelKey a dotted key of the protocol
 * @param kinds as {@code train} names them; the demo takes the first
 * @param calibrationProtocol for the demo's patient, without an amplifier; one run of it is enough to train on
 * @param required whether the demo needs a model
 */
public record Learning(String modelKey, List<String> kinds, String calibrationProtocol, boolean required) {}
