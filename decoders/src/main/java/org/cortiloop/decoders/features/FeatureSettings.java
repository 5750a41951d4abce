package org.cortiloop.decoders.features;

import java.util.List;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.input.Words;

/** The protocol's {@code features} section. Features are ordered by channel, and within a channel by band. */
public record FeatureSettings(
        @Setting(keywords = ALL) List<String> channels,
        @Setting(min = 0) List<List<Double>> bandsHz,
        @Setting(fallback = "500", min = 10, max = 10_000) double windowMs,
        @Setting(fallback = "40", min = 1, max = 10_000) double stepMs,
        @Setting(fallback = "16", min = 1, max = 256) int order,
        @Setting(fallback = "log") Scale scale) {
    static final String ALL = "all";
    private static final int MAX_BANDS = 1000;

    public FeatureSettings {
        if (channels.isEmpty()) {
            throw new InputException("features.channels is empty; name a channel, or write 'all'.");
        }
        if (bandsHz.isEmpty() || bandsHz.size() > MAX_BANDS) {
            throw new InputException("features.bandsHz needs 1 to " + MAX_BANDS + " bands, such as [[18, 22]].");
        }
        for (List<Double> band : bandsHz) {
            if (band.size() != 2 || band.get(0) >= band.get(1)) {
                throw new InputException(
                        "Each band of features.bandsHz needs a lower and then a higher frequency, such as [[18, 22]], not ["
                                + Words.list(band.stream().map(Words::number).toList()) + "].");
            }
        }
    }

    public boolean allChannels() {
        return channels.equals(List.of(ALL));
    }

    public double highestHz() {
        return bandsHz.stream().mapToDouble(band -> band.get(1)).max().orElseThrow();
    }

    List<Band> bands() {
        return bandsHz.stream().map(band -> new Band(band.get(0), band.get(1))).toList();
    }
}
