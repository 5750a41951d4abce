package org.cortiloop.decoders.control;

import org.cortiloop.dsp.input.Setting;

/** The protocol's {@code normalizer} section. */
public record NormalizerSettings(
        @Setting(fallback = "balanced") Baseline baseline,
        @Setting(fallback = "3", min = 1, max = 1000) int phases) {
    /** Which scores the value 0 stands for. */
    public enum Baseline {
        /** Midway between the means of movement and of rest. */
        BALANCED,
        /** The mean during movement, so that about half of even a good patient's movement steps come out negative. */
        MOVEMENT,
        REST
    }
}
