package org.cortiloop.dsp.quality;

/** What is wrong with a channel. */
public enum Defect {
    FLAT("flat"),
    SATURATED("saturated"),
    NOT_FINITE("not a number");

    private final String words;

    Defect(String words) {
        this.words = words;
    }

    /** Completes "the channel is ...". */
    public String words() {
        return words;
    }
}
