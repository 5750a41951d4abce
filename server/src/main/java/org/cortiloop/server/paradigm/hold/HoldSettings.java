package org.cortiloop.server.paradigm.hold;

import java.nio.file.Path;
import java.util.List;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/**
 * The protocol's {@code hold} section. The target is the response that {@code targetMa} evoked: in the model's training
 * or, without a model, on these channels in the run's first pulses.
 */
record HoldSettings(
        @Setting(min = 1e-4, help = "The response to hold is the one that this current evoked at first.")
        double targetMa,

        @Setting(help = "A trained model that rates each response, in place of the channels.") @Nullable
        Path model,

        @Setting(fallback = "[]", help = "Without a model: where the response is measured.")
        List<String> channels,

        @Setting(
                fallback = "0.2",
                min = 1e-4,
                max = 1,
                help = "The most that the current changes from one pulse to the next.")
        double maxStepMa,

        @Setting(fallback = "0.3", min = 0.01, max = 1, help = "The share of each error that the next pulse corrects.")
        double gain,

        @Setting(fallback = "0.1", min = 1e-4, help = "The current never goes below this.")
        double minMa,

        @Setting(fallback = "600", min = 1, max = 1_000_000, help = "How many a run gives.")
        int pulses,

        @Setting(
                fallback = "10",
                min = 4,
                max = 1000,
                help = "Without a model: so many first pulses measure the target.")
        int calibrationPulses,

        @Setting(fallback = "50", min = 0, max = 1000, help = "Without a model: the mains frequency to take out.")
        double notchHz) {
    HoldSettings {
        if ((model == null) == channels.isEmpty()) {
            throw new InputException("hold needs either a model or channels, and not both.");
        }
        if (minMa > targetMa) {
            throw InputException.forKey("hold.minMa", "hold.minMa must not be above hold.targetMa.");
        }
    }
}
