package org.cortiloop.server.paradigm.cursor;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.decoders.control.ConditionalNormalizer;
import org.cortiloop.decoders.features.FeatureSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/**
 * The protocol's {@code control} section: how features become the cursor's speed along each axis.
 *
 * @param smoothingMs the time constant of a low-pass after the weights; 0 for none
 * @param bufferS how much time under its condition each buffer of the normaliser holds
 * @param updateWhen the normaliser adapts whenever this turns true; if it is empty, in every step
 * @param states those that conditions name besides the task's own. Markers such as {@code Artefact=1} set them
 */
record ControlSettings(
        @Setting(fallback = "0", min = 0, max = 1e9) double smoothingMs,
        @Setting(fallback = "9", min = 0, max = 1e6) double bufferS,
        @Setting(fallback = "Feedback == 0") String updateWhen,
        @Setting(fallback = "[]") List<String> states,
        @Nullable Axis x,
        @Nullable Axis y,
        @Nullable Axis z) {
    /**
     * One control signal: {@code (weighted sum - offset) * gain}.
     *
     * @param weights by channel, one for all bands or one for each
     * @param offset without one, the signal is 0 until the first adaptation
     * @param buffers their conditions; null for one buffer for the targets on either side of the start
     */
    record Axis(
            @Setting(min = -1e12, max = 1e12) Map<String, List<Double>> weights,
            @Setting(min = -1e30, max = 1e30) @Nullable Double offset,

            @Setting(fallback = "1", min = -1e30, max = 1e30)
            double gain,

            @Setting(fallback = "offset-and-gain") ConditionalNormalizer.Adapt adapt,
            @Nullable List<String> buffers) {
        Axis {
            if (offset == null
                    && (adapt == ConditionalNormalizer.Adapt.NONE || (buffers != null && buffers.isEmpty()))) {
                throw new InputException("A control signal that does not adapt needs an offset, such as 0.");
            }
        }

        /** One weight for each feature. Throws {@link InputException} if they do not suit these. */
        double[] weightsFor(FeatureSettings features) {
            int bands = features.bandsHz().size();
            double[] all = new double[features.channels().size() * bands];
            weights.forEach((channel, given) -> {
                int place = IntStream.range(0, features.channels().size())
                        .filter(i -> ChannelLayout.plain(features.channels().get(i))
                                .equalsIgnoreCase(ChannelLayout.plain(channel)))
                        .findFirst()
                        .orElseThrow(() -> InputException.forKey(
                                "features.channels",
                                "The control section weighs " + channel
                                        + ", which is not in features.channels; add it."));
                if (given.size() != 1 && given.size() != bands) {
                    throw new InputException("The control section has " + given.size() + " weights for " + channel
                            + ", and there are " + bands + " bands; give one for all, or one for each.");
                }
                for (int band = 0; band < bands; band++) {
                    all[place * bands + band] += given.get(band % given.size());
                }
            });
            return all;
        }
    }

    ControlSettings {
        if (x == null && y == null && z == null) {
            throw new InputException("The control section needs x, y or z, such as 'y: {weights: {C3: -1}}'.");
        }
        CursorStates known = new CursorStates(states);
        known.compile(updateWhen);
        Stream.of(x, y, z)
                .filter(Objects::nonNull)
                .flatMap(axis -> Objects.requireNonNullElse(axis.buffers(), List.<String>of()).stream())
                .forEach(known::compile);
    }

    /** Null for each along which the cursor stays. */
    List<@Nullable Axis> axes() {
        return Arrays.asList(x, y, z);
    }
}
