package org.cortiloop.server.paradigm.speller;

import java.util.List;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** The protocol's {@code flashes} section. */
record FlashSettings(
        @Setting(
                fallback = "100",
                min = 1,
                max = 2000,
                help = "How long a row or column is lit; keep it as it was in the calibration.")
        double durationMs,

        @Setting(fallback = "75", min = 0, max = 5000, help = "Between flashes: one number, or the least and the most.")
        List<Double> gapMs,

        @Setting(help = "If another program flashes: what stands before the number in its markers, such as S.")
        @Nullable
        String marker,

        @Setting(help = "How those markers count. By default the recording tells, or else the model.") @Nullable
        FlashNumbering numbering) {
    FlashSettings {
        if (gapMs.isEmpty() || gapMs.size() > 2 || gapMs.get(0) > gapMs.get(gapMs.size() - 1)) {
            throw InputException.forKey(
                    "flashes.gapMs", "flashes.gapMs must be one number, or the least and the most, as in [60, 90].");
        }
        if (marker == null && durationMs + gapMs.get(0) < Speller.STEP_MS) {
            throw InputException.forKey(
                    "flashes.durationMs",
                    "Flashes must begin at least " + Words.number(Speller.STEP_MS)
                            + " ms apart; raise flashes.durationMs or flashes.gapMs.");
        }
    }
}
