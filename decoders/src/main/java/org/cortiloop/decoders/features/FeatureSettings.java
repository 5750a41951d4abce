package org.cortiloop.decoders.features;

import java.util.List;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.burg.Detrend;
import org.cortiloop.dsp.burg.Taper;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.input.Words;

/**
 * The protocol's {@code features} section. Features are ordered by channel, and within a channel by band.
 *
 * @param foldBands lets up to half of a band lie below 0 Hz or above the Nyquist frequency, where the spectrum is mirrored
 */
public record FeatureSettings(
        @Setting(keywords = ALL, help = "Those that give the feedback, such as C3, CP3; or all.")
        List<String> channels,

        @Setting(label = "Bands", help = "The frequencies whose power gives the feedback.")
        List<List<Double>> bandsHz,

        @Setting(
                fallback = "500",
                min = 10,
                max = 10_000,
                help = "How much signal each decision sees; longer is steadier, and slower.")
        double windowMs,

        @Setting(fallback = "40", min = 1, max = 10_000, help = "The time from one decision to the next.")
        double stepMs,

        @Setting(
                fallback = "16",
                min = 1,
                max = 256,
                label = "Model order",
                help = "Higher shows finer detail in the spectrum, and more noise.")
        int order,

        @Setting(fallback = "log", help = "Whether a band counts by its power, its amplitude or the power's logarithm.")
        Scale scale,

        @Setting(fallback = "mean", help = "What is taken out of each window first.")
        Detrend detrend,

        @Setting(
                fallback = "rectangular",
                help = "How each window is faded at its ends; rectangular leaves it as it is.")
        Taper taper,

        @Setting(
                fallback = "15",
                min = 1,
                max = 1000,
                help = "At how many frequencies of a band the spectrum is taken.")
        int pointsPerBand,

        @Setting(fallback = "false", help = "Lets a band reach past the ends of the spectrum, as BCI2000's bins do.")
        boolean foldBands) {
    static final String ALL = "all";
    private static final int MAX_BANDS = 1000;

    public FeatureSettings {
        if (channels.isEmpty()) {
            throw InputException.forKey(
                    "features.channels", "features.channels is empty; name a channel, or write 'all'.");
        }
        if (bandsHz.isEmpty() || bandsHz.size() > MAX_BANDS) {
            throw InputException.forKey(
                    "features.bandsHz", "features.bandsHz needs 1 to " + MAX_BANDS + " bands, such as [[18, 22]].");
        }
        for (List<Double> band : bandsHz) {
            if (band.size() != 2 || band.get(0) >= band.get(1)) {
                throw InputException.forKey(
                        "features.bandsHz",
                        "Each band of features.bandsHz needs a lower and then a higher frequency, such as [[18, 22]], not ["
                                + Words.list(band.stream().map(Words::number).toList()) + "].");
            }
            if (band.get(0) < (foldBands ? -band.get(1) : 0)) {
                throw InputException.forKey(
                        "features.bandsHz",
                        "features.bandsHz must be at least 0, not " + Words.number(band.get(0)) + ".");
            }
        }
    }

    /** With the mean taken out, no taper, and 15 points to a band. */
    public FeatureSettings(
            List<String> channels, List<List<Double>> bandsHz, double windowMs, double stepMs, int order, Scale scale) {
        this(channels, bandsHz, windowMs, stepMs, order, scale, Detrend.MEAN, Taper.RECTANGULAR, 15, false);
    }

    public boolean allChannels() {
        return channels.equals(List.of(ALL));
    }

    public double highestHz() {
        return bandsHz.stream().mapToDouble(band -> band.get(1)).max().orElseThrow();
    }

    /** The highest frequency that the signal has to carry. */
    double neededHz() {
        return foldBands
                ? bandsHz.stream()
                        .mapToDouble(band -> (band.get(0) + band.get(1)) / 2)
                        .max()
                        .orElseThrow()
                : highestHz();
    }

    List<Band> bands() {
        return bandsHz.stream().map(band -> new Band(band.get(0), band.get(1))).toList();
    }
}
