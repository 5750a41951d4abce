package org.cortiloop.drivers.recording;

import java.nio.file.Path;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a recording that the file itself does not.
 *
 * @param rateHz the rate of a table that has no time column
 * @param events a table of further markers; without it, one that lies beside the recording is used
 * @param stream which XDF stream or TDT store to read, by name
 * @param scaleUv microvolts per stored value, for channels whose file names no unit
 */
public record ReadOptions(
        @Nullable Double rateHz,
        @Nullable Path events,
        @Nullable String stream,
        @Nullable Double scaleUv) {
    public static final ReadOptions NONE = new ReadOptions(null, null, null, null);

    public ReadOptions {
        if (rateHz != null && !(rateHz > 0 && rateHz <= ChannelLayout.MAX_RATE_HZ)) {
            throw new InputException("--rate must lie above 0 and at most at " + Words.number(ChannelLayout.MAX_RATE_HZ)
                    + " Hz, not at " + Words.number(rateHz) + ".");
        }
        if (scaleUv != null && (scaleUv == 0 || !Double.isFinite(scaleUv))) {
            throw new InputException("--scale-uv must be a number other than 0, such as 1000000 for a file in volts.");
        }
    }

    public ReadOptions withRateHz(@Nullable Double newRateHz) {
        return new ReadOptions(newRateHz, events, stream, scaleUv);
    }

    public ReadOptions withEvents(@Nullable Path newEvents) {
        return new ReadOptions(rateHz, newEvents, stream, scaleUv);
    }

    public ReadOptions withStream(@Nullable String newStream) {
        return new ReadOptions(rateHz, events, newStream, scaleUv);
    }

    public ReadOptions withScaleUv(@Nullable Double newScaleUv) {
        return new ReadOptions(rateHz, events, stream, newScaleUv);
    }
}
