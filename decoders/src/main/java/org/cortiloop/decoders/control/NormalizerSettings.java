package org.cortiloop.decoders.control;

import org.cortiloop.dsp.input.Setting;

/** The protocol's {@code normalizer} section. */
public record NormalizerSettings(
        @Setting(
                fallback = "balanced",
                help = "Puts the threshold midway between movement and rest, or at the mean of either.")
        Baseline baseline,

        @Setting(
                fallback = "3",
                min = 1,
                max = 1000,
                label = "Phases kept",
                help = "How many recent movements and rests the threshold follows.")
        int phases) {
    /** Which scores the value 0 stands for. */
    public enum Baseline {
        /** Midway between the means of movement and of rest. */
        BALANCED,
        /** The mean during movement, so that about half of even a good patient's movement steps come out negative. */
        MOVEMENT,
        REST
    }
}
