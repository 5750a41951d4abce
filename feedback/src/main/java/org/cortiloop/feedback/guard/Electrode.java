package org.cortiloop.feedback.guard;

import java.util.Objects;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/**
 * The protocol's {@code stimulation.electrode}.
 *
 * @param diameterMm of a disc's exposed surface
 * @param areaMm2 instead, for any other shape
 */
public record Electrode(
        @Setting(min = 1, max = 64, help = "The stimulator's output that it is wired to, counted from 1.")
        int output,

        @Setting(min = 0.001, max = 20, help = "Of a disc's exposed surface.") @Nullable
        Double diameterMm,

        @Setting(
                min = 1e-6,
                max = 315,
                label = "Area (mm²)",
                help = "The exposed surface of any other shape, in place of the diameter.")
        @Nullable
        Double areaMm2) {
    public Electrode {
        if ((diameterMm == null) == (areaMm2 == null)) {
            throw InputException.forKey(
                    "stimulation.electrode",
                    "stimulation.electrode needs either diameterMm or areaMm2, of the exposed surface.");
        }
    }

    public double areaCm2() {
        return (diameterMm == null ? Objects.requireNonNull(areaMm2) : Math.PI * diameterMm * diameterMm / 4) / 100;
    }
}
