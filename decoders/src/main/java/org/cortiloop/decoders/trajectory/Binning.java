package org.cortiloop.decoders.trajectory;

import java.util.List;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.input.InputChecks;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;

/**
 * How samples become a model's features.
 *
 * @param bandsHz empty where the channels already are features, which are then only averaged over a bin
 */
public record Binning(
        double rateHz,
        double binMs,
        List<String> channels,
        List<Band> bandsHz,
        boolean averageReference,
        List<Double> notchHz) {
    public static final double USUAL_BIN_MS = 100;

    private static final List<Band> PAPERS_BANDS =
            List.of(new Band(1, 60), new Band(60, 100), new Band(100, 300), new Band(300, 6000));
    /** As 6000 Hz is to the paper's rate, and a hair more. */
    private static final double HIGHEST_SHARE_OF_RATE = 0.49152001;
    /** What the rate leaves of a band must span this ratio. */
    private static final double NARROWEST_RATIO = 1.2;

    private static final int MAX_FEATURES = 2048;

    public Binning {
        if (!(binMs * rateHz > 999.999 && binMs <= 2000)) {
            throw new InputException("A bin must hold at least one sample and last at most 2000 ms; at "
                    + Words.number(rateHz) + " Hz, " + Words.number(binMs) + " ms does not.");
        }
        for (Band band : bandsHz) {
            if (!(band.lowHz() >= 0 && band.highHz() > band.lowHz() && band.highHz() < rateHz / 2)) {
                throw new InputException("The band " + band.label() + " must end below the Nyquist frequency of "
                        + Words.number(rateHz / 2) + " Hz; lower it or leave it out.");
            }
        }
        if (!notchHz.stream().allMatch(hz -> hz > 0 && hz < rateHz / 2)) {
            throw new InputException(
                    "A notch must lie between 0 and the Nyquist frequency of " + Words.number(rateHz / 2) + " Hz.");
        }
        if (channels.size() < (averageReference ? 2 : 1)) {
            throw new InputException("A model needs an input, and an average reference needs two.");
        }
        if (channels.size() * Math.max(1, bandsHz.size()) > MAX_FEATURES) {
            throw new InputException("A model takes at most " + MAX_FEATURES
                    + " features, which is channels times bands; name fewer with --inputs or --bands-hz.");
        }
    }

    /** The paper's four bands, as far as this rate holds them. */
    public static List<Band> bandsAt(double rateHz) {
        double highestHz = Math.floor(HIGHEST_SHARE_OF_RATE * rateHz);
        return PAPERS_BANDS.stream()
                .filter(band -> band.lowHz() * NARROWEST_RATIO <= highestHz)
                .map(band -> new Band(band.lowHz(), Math.min(band.highHz(), highestHz)))
                .toList();
    }

    /** Features are ordered by band, and within a band by channel. */
    public int featureCount() {
        return channels.size() * Math.max(1, bandsHz.size());
    }

    public String channelOf(int feature) {
        return channels.get(feature % channels.size());
    }

    /** A feature's band; for given features, its name without the number, as {@code LL} for {@code LL07}. */
    public String kindOf(int feature) {
        return bandsHz.isEmpty()
                ? channelOf(feature).replaceAll("\\d+", "")
                : bandsHz.get(feature / channels.size()).label();
    }

    public Binning withChannels(List<String> others) {
        return new Binning(rateHz, binMs, others, bandsHz, averageReference, notchHz);
    }

    /** The step that gives a bin its samples, also where a file states the rate less exactly. */
    public double stepMs(ChannelLayout layout) {
        return binMs * (rateHz / layout.rateHz());
    }

    /** The fewest bins that cover a time. */
    public int binsCovering(double seconds) {
        return (int) StepClock.samplesCovering(seconds, 1000 / binMs);
    }

    /** Each channel's place in the frames. Throws {@link InputException} if the signal does not fit. */
    public int[] bind(ChannelLayout layout) {
        if (!layout.hasRate(rateHz)) {
            throw new InputException("The model is for a signal of " + Words.number(rateHz) + " Hz, and this one has "
                    + Words.number(layout.rateHz()) + " Hz; train a model at this rate.");
        }
        return InputChecks.prefixed("The signal lacks an input of the model. ", () -> layout.indicesOf(channels));
    }

    public String describe() {
        String what = bandsHz.isEmpty()
                ? " channels taken as features, every "
                : " channels' power at "
                        + Words.list(bandsHz.stream().map(Band::label).toList()) + ", in bins of ";
        return channels.size() + what + Words.number(binMs) + " ms"
                + (averageReference ? ", against their average" : "")
                + (notchHz.isEmpty()
                        ? ""
                        : ", notched at "
                                + Words.list(notchHz.stream().map(Words::number).toList()) + " Hz");
    }
}
