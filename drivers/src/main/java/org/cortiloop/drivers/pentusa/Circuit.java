package org.cortiloop.drivers.pentusa;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.cortiloop.drivers.pentusa.PentusaSettings.Preset;
import org.cortiloop.dsp.input.InputException;
import org.jspecify.annotations.Nullable;

/**
 * The settings with their preset filled in.
 *
 * @param scaleUv microvolts per unit, before any scale tag of the circuit
 */
record Circuit(List<String> dataTags, List<String> indexTags, int channelsPerBuffer, double scaleUv) {
    static final double BCI2000_CLOCK_HZ = 24_414.0625;

    private static final int BCI2000_CHANNELS_PER_BUFFER = 16;
    private static final int BCI2000_DECIMATION = 2;
    private static final String GAIN_TAG = "TDTgain";
    private static final double USUAL_GAIN = 50_000;
    private static final double LOW_PASS_SHARE = 0.4;

    /** Throws {@link InputException} if the keys do not add up. */
    static Circuit of(PentusaSettings settings) {
        boolean stock = settings.preset() == Preset.BCI2000;
        List<String> data = stock && settings.dataTags().isEmpty() ? lettered("data", settings) : settings.dataTags();
        List<String> indexes = settings.indexTags();
        if (indexes.isEmpty() && settings.preset() != Preset.NONE) {
            indexes = data.stream()
                    .map(tag -> stock ? tag.replace("data", "index") : tag + "_i")
                    .toList();
        }
        if (data.isEmpty() || indexes.size() != data.size()) {
            throw InputException.forKey(
                    "amplifier.dataTags",
                    "Name the circuit's buffers in amplifier.dataTags, and one index for each in amplifier.indexTags.");
        }
        int perBuffer = Objects.requireNonNullElse(
                settings.channelsPerBuffer(),
                stock ? BCI2000_CHANNELS_PER_BUFFER : (settings.channels() + data.size() - 1) / data.size());
        if ((settings.channels() + perBuffer - 1) / perBuffer != data.size()) {
            throw InputException.forKey(
                    "amplifier.channels",
                    settings.channels() + " channels do not fit " + data.size() + " buffers of " + perBuffer
                            + "; check amplifier.channels, amplifier.dataTags and amplifier.channelsPerBuffer.");
        }
        return new Circuit(data, indexes, perBuffer, scaleUv(settings));
    }

    /** Null where the circuit has to be asked. */
    static @Nullable Integer decimation(PentusaSettings settings) {
        return settings.decimation() == null && settings.preset() == Preset.BCI2000
                ? Integer.valueOf(BCI2000_DECIMATION)
                : settings.decimation();
    }

    /** The tags to set. The stock circuits' own low-pass of 256 Hz would waste most of the band. */
    static Map<String, Double> parameters(PentusaSettings settings, double rateHz) {
        Map<String, Double> tags = new LinkedHashMap<>();
        if (settings.preset() == Preset.BCI2000) {
            tags.put(GAIN_TAG, USUAL_GAIN);
            tags.put("HPFfreq", 0.0);
            tags.put("LPFfreq", Math.floor(LOW_PASS_SHARE * rateHz));
        }
        tags.putAll(settings.parameters());
        return tags;
    }

    private static double scaleUv(PentusaSettings settings) {
        Double given = settings.scaleUv();
        double gain = settings.parameters().getOrDefault(GAIN_TAG, USUAL_GAIN);
        if (given == null && (settings.preset() == Preset.NONE || !(gain > 0))) {
            throw InputException.forKey(
                    "amplifier.scaleUv",
                    "Set amplifier.scaleUv to the microvolts that a stored 1 stands for: 1000000 if the circuit stores volts.");
        }
        return given != null ? given : 1e6 / (settings.preset() == Preset.BCI2000 ? gain : 1);
    }

    private static List<String> lettered(String stem, PentusaSettings settings) {
        return Stream.of("A", "B", "C", "D")
                .limit((settings.channels() + BCI2000_CHANNELS_PER_BUFFER - 1) / BCI2000_CHANNELS_PER_BUFFER)
                .map(letter -> stem + letter)
                .toList();
    }
}
