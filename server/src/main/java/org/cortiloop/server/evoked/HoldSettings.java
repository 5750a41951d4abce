package org.cortiloop.server.evoked;

import java.nio.file.Path;
import java.util.List;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/**
 * The protocol's {@code hold} section. The target is the response that {@code targetMa} evoked: in the model's training
 * or, without a model, on these channels in the run's first pulses.
 *
 * @param gain the share of each error that the next pulse corrects
 * @param notchHz without a model
 */
record HoldSettings(
        @Setting(min = 1e-4) double targetMa,
        @Nullable Path model,
        @Setting(fallback = "[]") List<String> channels,
        @Setting(fallback = "0.2", min = 1e-4, max = 1) double maxStepMa,
        @Setting(fallback = "0.3", min = 0.01, max = 1) double gain,
        @Setting(fallback = "0.1", min = 1e-4) double minMa,
        @Setting(fallback = "600", min = 1, max = 1_000_000) int pulses,
        @Setting(fallback = "10", min = 4, max = 1000) int calibrationPulses,
        @Setting(fallback = "50", min = 0, max = 1000) double notchHz) {
    HoldSettings {
        if ((model == null) == channels.isEmpty()) {
            throw new InputException("hold needs either a model or channels, and not both.");
        }
        if (minMa > targetMa) {
            throw new InputException("hold.minMa must not be above hold.targetMa.");
        }
    }
}
