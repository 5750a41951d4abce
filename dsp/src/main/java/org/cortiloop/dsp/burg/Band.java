package org.cortiloop.dsp.burg;

import org.cortiloop.dsp.input.Words;

/** A stretch of frequencies. */
public record Band(double lowHz, double highHz) {
    /** As people write it, such as {@code 8-12 Hz}. */
    public String label() {
        return Words.number(lowHz) + "-" + Words.number(highHz) + " Hz";
    }
}
