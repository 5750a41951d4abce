package org.cortiloop.drivers.edf;

import org.cortiloop.dsp.signal.Channel;

/**
 * One signal of the header.
 *
 * @param offsetBytes where its samples start within a record
 * @param gain with {@code intercept}, turns a stored integer into the channel's unit
 */
record EdfSignal(Kind kind, Channel channel, int samplesPerRecord, int offsetBytes, double gain, double intercept) {
    enum Kind {
        SAMPLES,
        TRIGGERS,
        ANNOTATIONS
    }

    double value(double stored) {
        return stored * gain + intercept;
    }
}
