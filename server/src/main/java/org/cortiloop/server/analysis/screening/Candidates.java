package org.cortiloop.server.analysis.screening;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.server.analysis.screening.ScreeningResult.Suggestion;
import org.cortiloop.server.analysis.screening.Validation.Term;

/**
 * The channels and bands that a combination may draw on: the mu and beta rhythms wherever movement shows, high gamma where
 * it rises significantly, and the best single band.
 */
final class Candidates {
    /** Channels for each direction. More would be more than a screening's trials can weigh. */
    static final int MAX_CHANNELS = 8;

    private static final List<Band> RHYTHMS = List.of(new Band(8, 13), new Band(13, 20), new Band(20, 30));
    /** What the clinician's bands leave of a usual one has to be this wide. */
    private static final double LEAST_WIDTH_HZ = 3;

    /** A band, and the way in which its power is to change with movement. */
    record Rhythm(Band band, int sign) {
        List<Double> bandHz() {
            return List.of(band.lowHz(), band.highHz());
        }
    }

    private final Suggestion single;
    private final List<String> falling;
    private final List<String> rising;
    private final List<String> channels;
    /** The single band comes last. */
    private final List<Rhythm> rhythms = new ArrayList<>();

    private final List<Rhythm> significant;

    /** The clinician's bands are empty where there is no wish. */
    Candidates(Chooser chooser, Suggestion single, List<Band> gamma, List<Band> namedBands, double highestHz) {
        this.single = single;
        List<Band> limits = namedBands.isEmpty() ? List.of(new Band(0, highestHz)) : namedBands;
        List<Band> low = within(RHYTHMS, limits, highestHz);
        List<Band> high = within(gamma, limits, highestHz);
        falling = chooser.significantChannels(-1, low, MAX_CHANNELS);
        rising = chooser.significantChannels(1, high, MAX_CHANNELS);
        channels = Stream.of(single.channels(), falling, rising)
                .flatMap(List::stream)
                .distinct()
                .toList();
        low.forEach(band -> rhythms.add(new Rhythm(band, -1)));
        high.forEach(band -> rhythms.add(new Rhythm(band, 1)));
        List<Double> bandHz = single.bandsHz().get(0);
        rhythms.add(new Rhythm(new Band(bandHz.get(0), bandHz.get(1)), single.sign()));
        significant = rhythms.stream()
                .filter(rhythm -> !chooser.significantChannels(rhythm.sign(), List.of(rhythm.band()), 1)
                        .isEmpty())
                .toList();
    }

    List<String> channels() {
        return channels;
    }

    List<List<Double>> bandsHz() {
        return rhythms.stream().map(Rhythm::bandHz).toList();
    }

    String channelOf(Term term) {
        return channels.get(term.column() / rhythms.size());
    }

    Rhythm rhythmOf(Term term) {
        return rhythms.get(term.column() % rhythms.size());
    }

    /** Whether the map shows a significant change in any of their bands. */
    boolean showOnMap(List<Term> terms) {
        return terms.stream().map(this::rhythmOf).anyMatch(significant::contains);
    }

    List<Term> ofSingleBand() {
        return single.channels().stream()
                .map(name -> term(name, rhythms.size() - 1))
                .toList();
    }

    /** The usual bands, on so many of the strongest channels for each direction. It may be empty. */
    List<Term> ofStrongest(int count) {
        List<String> rises = rising.stream().limit(count).toList();
        List<String> all = Stream.concat(falling.stream().limit(count), rises.stream())
                .distinct()
                .toList();
        return IntStream.range(0, rhythms.size() - 1)
                .boxed()
                .flatMap(band ->
                        (rhythms.get(band).sign() < 0 ? all : rises).stream().map(name -> term(name, band)))
                .toList();
    }

    private Term term(String channel, int band) {
        return new Term(
                channels.indexOf(channel) * rhythms.size() + band,
                rhythms.get(band).sign());
    }

    private static List<Band> within(List<Band> bands, List<Band> limits, double highestHz) {
        return bands.stream()
                .flatMap(band -> limits.stream()
                        .map(limit -> new Band(
                                Math.max(band.lowHz(), limit.lowHz()),
                                Math.min(Math.min(band.highHz(), limit.highHz()), Math.floor(highestHz)))))
                .filter(band -> band.highHz() - band.lowHz() >= LEAST_WIDTH_HZ)
                .distinct()
                .toList();
    }
}
