package org.cortiloop.decoders.features;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.cortiloop.dsp.filter.Aligner;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.dsp.filter.Butterworth;
import org.cortiloop.dsp.filter.Montage;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/**
 * The protocol's {@code signal} section: what happens to samples before any feature is taken.
 *
 * @param reference {@code none}, {@code average}, {@code bipolar}, {@code laplacian}, or the channels to average
 * @param neighbours for bipolar and Laplacian references, the channels to subtract from each channel
 * @param gridColumns finds neighbours instead, where the channels are a grid in reading order
 * @param derived further channels, each a weighted sum of referenced ones. One may take the name of a measured channel
 * @param alignment for a converter that takes its channels in turn: the share of a sample by which each is late
 */
public record SignalSettings(
        @Setting(
                fallback = "none",
                keywords = {NONE, AVERAGE, BIPOLAR, LAPLACIAN},
                help = "What is subtracted: none, average, bipolar, laplacian, or the mean of listed channels.")
        List<String> reference,

        @Setting(
                fallback = "{}",
                help = "For a bipolar or Laplacian reference: the channels to subtract from each channel.")
        Map<String, List<String>> neighbours,

        @Setting(
                min = 1,
                max = ChannelLayout.MAX_CHANNELS,
                help = "For a grid in reading order: how many contacts make a row.")
        @Nullable
        Integer gridColumns,

        @Setting(fallback = "[]", help = "These are recorded, but left out of the reference and the analyses.")
        List<String> badChannels,

        @Setting(min = 1, help = "Lowers a high sampling rate to about this before decoding.") @Nullable
        Double decimateToHz,

        @Setting(min = 0.01, label = "High-pass", help = "Takes out drift below this frequency before decoding.")
        @Nullable
        Double highPassHz,

        @Setting(min = 0.01, label = "Low-pass", help = "Takes out noise above this frequency before decoding.")
        @Nullable
        Double lowPassHz,

        @Setting(
                fallback = "4",
                min = 1,
                max = 12,
                help = "Higher makes the high-pass and low-pass steeper, and slower.")
        int filterOrder,

        @Setting(fallback = "[]", min = 1, help = "Takes out mains hum at these frequencies, such as 50 and 100.")
        List<Double> notchHz,

        @Setting(
                fallback = "100",
                min = 1,
                max = 60_000,
                label = "Flat after",
                help = "A channel that stays still for this long counts as flat.")
        double flatMs,

        @Setting(
                fallback = "0",
                min = 0,
                label = "Flat within",
                help = "Changes up to this size count as staying still.")
        double flatUv,

        @Setting(min = 1e-6, label = "Saturated above", help = "A sample beyond this size counts as saturated.")
        @Nullable
        Double saturatedUv,

        @Setting(
                fallback = "{}",
                min = -1e12,
                max = 1e12,
                label = "Derived channels",
                help = "Further channels, each a weighted sum of measured ones.")
        Map<String, Map<String, Double>> derived,

        @Setting(
                fallback = "{}",
                min = 0,
                max = 1,
                help =
                        "For an amplifier that samples its channels in turn: the share of a sample by which each is late.")
        Map<String, Double> alignment) {
    static final String NONE = "none";
    static final String AVERAGE = "average";
    static final String BIPOLAR = "bipolar";
    static final String LAPLACIAN = "laplacian";

    /** A notch's frequency over its width. */
    public static final double NOTCH_QUALITY = 30;

    public SignalSettings {
        boolean local = reference.equals(List.of(BIPOLAR)) || reference.equals(List.of(LAPLACIAN));
        if (local && neighbours.isEmpty() && gridColumns == null) {
            throw InputException.forKey(
                    "signal.neighbours",
                    "A " + reference.get(0)
                            + " reference needs signal.neighbours, such as {C3: [C1]}, or signal.gridColumns.");
        }
        if (!local && !neighbours.isEmpty()) {
            throw InputException.forKey(
                    "signal.neighbours",
                    "signal.neighbours has no effect unless the reference is bipolar or laplacian.");
        }
        if (reference.equals(List.of(BIPOLAR)) && neighbours.values().stream().anyMatch(around -> around.size() != 1)) {
            throw new InputException(
                    "A bipolar reference takes exactly one neighbour for each channel; use laplacian for more.");
        }
        if (highPassHz != null && lowPassHz != null && highPassHz >= lowPassHz) {
            throw InputException.forKey("signal.highPassHz", "signal.highPassHz must lie below signal.lowPassHz.");
        }
        if (local && !derived.isEmpty()) {
            throw InputException.forKey(
                    "signal.derived",
                    "signal.derived cannot follow a " + reference.get(0)
                            + " reference; write the neighbours into its weights.");
        }
        Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        derived.forEach((name, weights) -> {
            if (!seen.add(ChannelLayout.plain(name))) {
                throw InputException.forKey(
                        "signal.derived", "The channel " + name + " stands twice in signal.derived; keep one.");
            }
            if (weights.values().stream().allMatch(weight -> weight == 0)) {
                throw InputException.forKey(
                        "signal.derived",
                        "The channel " + name
                                + " of signal.derived needs a weight that is not 0, as in {C3: 1, Cz: -1}.");
            }
        });
    }

    /** Every channel that these settings name. */
    public List<String> namedChannels() {
        List<String> names = new ArrayList<>(badChannels);
        names.addAll(listedReference());
        neighbours.forEach((channel, around) -> {
            names.add(channel);
            names.addAll(around);
        });
        derived.values().forEach(weights -> names.addAll(weights.keySet()));
        names.addAll(alignment.keySet());
        return names;
    }

    /**
     * Throws {@link InputException} if there are derived channels or an alignment.
     *
     * @param reader what takes the channels as they are measured, and so would pass over both
     */
    public void requireMeasuredChannels(String reader) {
        if (!derived.isEmpty() || !alignment.isEmpty()) {
            throw InputException.forKey(
                    derived.isEmpty() ? "signal.alignment" : "signal.derived",
                    "signal." + (derived.isEmpty() ? "alignment" : "derived") + " has no effect on " + reader
                            + ", which takes the channels as they are measured; remove it.");
        }
    }

    /** The highest frequency that a filter is set to, or 0. */
    private double highestFilterHz() {
        return Stream.concat(notchHz.stream(), Stream.of(highPassHz, lowPassHz))
                .filter(Objects::nonNull)
                .reduce(0.0, Math::max);
    }

    boolean referenceIs(String keyword) {
        return reference.equals(List.of(keyword));
    }

    List<String> listedReference() {
        return Stream.of(NONE, AVERAGE, BIPOLAR, LAPLACIAN).anyMatch(this::referenceIs) ? List.of() : reference;
    }

    /** The whole factor by which this rate is lowered. */
    public int decimation(double rateHz) {
        return decimateToHz == null ? 1 : (int) Math.max(1, Math.round(rateHz / decimateToHz));
    }

    /** The high-pass, low-pass and notches for this rate. Throws {@link InputException} if it is too low for them. */
    public List<Biquad> filters(double rateHz) {
        if (highestFilterHz() >= rateHz / 2) {
            throw new InputException(
                    "The filter at " + Words.number(highestFilterHz()) + " Hz must lie below the Nyquist frequency of "
                            + Words.number(rateHz / 2) + " Hz; lower it or leave it out.");
        }
        List<Biquad> sections = Butterworth.bandPass(
                filterOrder, highPassHz == null ? 0 : highPassHz, lowPassHz == null ? 0 : lowPassHz, rateHz);
        notchHz.forEach(hz -> sections.add(Biquad.notch(hz, NOTCH_QUALITY, rateHz)));
        return sections;
    }

    /** The named channels, or {@code all}, referenced as the loop does it. Throws {@link InputException} if they do not fit. */
    public Montage montage(ChannelLayout layout, List<String> channels) {
        return new ChannelChoice(layout, this).montage(channels);
    }

    /** Throws {@link InputException} if the reference is an average of no channels. */
    public void requireReference(ChannelLayout layout) {
        if (referenceIs(AVERAGE)) {
            new ChannelChoice(layout, this).requireReference();
        }
    }

    /** What frames pass before the montage, at most this many at a time; null if there is no alignment. */
    public @Nullable Aligner aligner(ChannelLayout layout, int maxFrames) {
        if (alignment.isEmpty()) {
            return null;
        }
        double[] shares = new double[layout.count()];
        alignment.forEach((name, share) -> shares[layout.indexOf(name)] = share);
        return new Aligner(shares, maxFrames);
    }

    public QualityWatch.Limits qualityLimits() {
        return new QualityWatch.Limits(
                flatMs, (float) flatUv, saturatedUv == null ? Float.POSITIVE_INFINITY : saturatedUv.floatValue());
    }
}
