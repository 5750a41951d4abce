package org.cortiloop.drivers.simulated;

import java.util.List;
import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/** What goes wrong with a simulated patient or the amplifier, when, and where. */
public record TroubleSettings(
        @Setting(fallback = "none", label = "Trouble", help = "A seizure or a fault to lay over the signal.")
        Kind kind,

        @Setting(
                fallback = "20",
                min = 0,
                label = "Trouble from (s)",
                help = "When it begins, from the signal's start.")
        double fromS,

        @Setting(min = 0, label = "Trouble for (s)", help = "How long it lasts; by default to the end.") @Nullable
        Double forS,

        @Setting(
                fallback = "[]",
                label = "Trouble on",
                help = "The channels that show it; by default every brain channel.")
        List<String> channels) {
    public static final TroubleSettings NONE = new TroubleSettings(Kind.NONE, 20, null, List.of());

    /** The troubles. They are caricatures, made to try the watch, and teach nothing about real seizures. */
    public enum Kind {
        NONE,
        /** Each pulse evokes 2 s of spikes at 5 Hz. */
        AFTER_DISCHARGES,
        SPIKE_AND_WAVE,
        /** The background falls, and a small fast rhythm takes its place. */
        LOW_VOLTAGE_FAST,
        /** Nothing is left but the amplifier's own noise. */
        AMPLIFIER_NOISE,
        HUM,
        CHEWING,
        /** The last block comes again and again. */
        REPEATED_BLOCK,
        /** Short stretches are filled with the last value. */
        HELD_STRETCHES,
        FROZEN,
        /** Microvolts are taken for volts. */
        WRONG_SCALE
    }

    public TroubleSettings {
        channels = List.copyOf(channels);
    }
}
