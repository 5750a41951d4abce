package org.cortiloop.drivers.stg;

import java.util.ArrayList;
import java.util.List;
import org.cortiloop.drivers.stimulator.Waveform;

/** The text that MC_Stimulus II imports, in its format 4: microamperes and microseconds. */
public final class McStimulusText {
    private static final int NA_PER_UA = 1000;

    private McStimulusText() {}

    /** The output counts from 1. Currents must be whole microamperes, so that no locale can misread a decimal. */
    public static String of(Waveform waveform, int output) {
        List<String> lines = new ArrayList<>(List.of(
                "Multi Channel Systems MC_Stimulus II",
                "ASCII import Version 1.10",
                "",
                "channels: 8",
                "output mode: current",
                "format: 4",
                "",
                "channel: " + output,
                "",
                "value\ttime"));
        for (Waveform.Step step : waveform.steps()) {
            if (step.currentNa() % NA_PER_UA != 0) {
                throw new IllegalArgumentException(step.currentNa() + " nA is no whole number of microamperes");
            }
            lines.add(step.currentNa() / NA_PER_UA + "\t" + step.durationUs());
        }
        return String.join("\r\n", lines) + "\r\n";
    }
}
