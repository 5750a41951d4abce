package org.cortiloop.server.analysis.screening;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.analysis.screening.Candidates.Rhythm;
import org.cortiloop.server.analysis.screening.ScreeningResult.Combination;
import org.cortiloop.server.analysis.screening.ScreeningResult.Part;
import org.cortiloop.server.analysis.screening.Validation.Term;

/**
 * Chooses channels, bands, window and switch by validation. There are only some dozens of alternatives in all, since a
 * wider search would fit the screening's noise.
 */
final class Combiner {
    private static final double USUAL_WINDOW_MS = 500;
    private static final List<Double> OTHER_WINDOWS_MS = List.of(200.0, 300.0, 750.0);
    /** Burg's fit of a window with fewer samples for each coefficient is mostly noise. */
    private static final int LEAST_SAMPLES_PER_ORDER = 3;

    private static final int USUAL_SWITCH = 5;
    private static final List<Integer> QUICKER_SWITCHES = List.of(3, 2);
    /** What a band has to add to the AUC to stay, and another window to be taken. */
    private static final double LEAST_AUC_GAIN = 0.002;
    /** A quicker switch flickers more, so it has to give feedback in this much more of the movement. */
    private static final double LEAST_SHARE_GAIN = 0.02;

    /** Validates the candidates' powers in a window of this length. */
    interface Source {
        Validation at(double windowMs) throws IOException;
    }

    private final Candidates candidates;
    private final double oneBandAuc;
    private Validation validation;
    private double windowMs = USUAL_WINDOW_MS;
    private List<Term> terms = List.of();
    private double auc;

    private Combiner(Candidates candidates, Validation usual) {
        this.candidates = candidates;
        validation = usual;
        oneBandAuc = usual.auc(candidates.ofSingleBand());
    }

    /** Throws {@link InputException} if the loop could not run the candidates, or none holds up step by step. */
    static Combination combine(
            Candidates candidates, Source source, double msPerOrder, double falseRate, List<Double> notchHz)
            throws IOException {
        Combiner combiner = new Combiner(candidates, source.at(USUAL_WINDOW_MS));
        combiner.chooseChannels();
        List<Term> offered = combiner.terms;
        combiner.dropIdleBands();
        if (combiner.oneBandAuc > combiner.auc) {
            combiner.terms = candidates.ofSingleBand();
            combiner.auc = combiner.oneBandAuc;
        }
        combiner.chooseWindow(source, LEAST_SAMPLES_PER_ORDER * msPerOrder);
        return combiner.describe(offered, falseRate, notchHz);
    }

    private void chooseChannels() {
        for (int count = 1; count <= Candidates.MAX_CHANNELS; count *= 2) {
            List<Term> more = candidates.ofStrongest(count);
            double moreAuc = more.equals(terms) ? auc : validation.auc(more);
            if (moreAuc > auc) {
                terms = more;
                auc = moreAuc;
            }
        }
    }

    /** The margin is spent only once, or many small losses would add up. */
    private void dropIdleBands() {
        double leastAuc = auc - LEAST_AUC_GAIN;
        while (rhythmsOf(terms).size() > 1) {
            Map.Entry<List<Term>, Double> best = rhythmsOf(terms).stream()
                    .map(rhythm -> without(terms, rhythm))
                    .filter(candidates::showOnMap)
                    .map(fewer -> Map.entry(fewer, validation.auc(fewer)))
                    .max(Map.Entry.comparingByValue())
                    .orElse(Map.entry(terms, Double.NEGATIVE_INFINITY));
            if (best.getValue() < leastAuc) {
                return;
            }
            terms = best.getKey();
            auc = best.getValue();
        }
    }

    private void chooseWindow(Source source, double shortestMs) throws IOException {
        double toBeat = auc + LEAST_AUC_GAIN;
        for (double otherMs : OTHER_WINDOWS_MS) {
            if (otherMs >= shortestMs) {
                Validation other = source.at(otherMs);
                double otherAuc = other.auc(terms);
                if (otherAuc > toBeat) {
                    validation = other;
                    windowMs = otherMs;
                    auc = otherAuc;
                    toBeat = otherAuc;
                }
            }
        }
    }

    private int chooseSwitch(double falseRate) {
        int consecutive = USUAL_SWITCH;
        double toBeat = validation.movementShare(terms, USUAL_SWITCH, falseRate) + LEAST_SHARE_GAIN;
        for (int quicker : QUICKER_SWITCHES) {
            double share = validation.movementShare(terms, quicker, falseRate);
            if (share > toBeat) {
                consecutive = quicker;
                toBeat = share;
            }
        }
        return consecutive;
    }

    private Combination describe(List<Term> offered, double falseRate, List<Double> notchHz) {
        double[] weights = validation.weights(terms);
        List<Term> used =
                terms.stream().filter(term -> weights[term.column()] != 0).toList();
        if (used.isEmpty()) {
            throw new InputException("Step by step, power does not change as it does on the map.");
        }
        List<String> channels = channelsOf(used);
        List<Rhythm> rhythms = rhythmsOf(used);
        double largest = Arrays.stream(weights).map(Math::abs).max().orElseThrow();
        double[] table = new double[channels.size() * rhythms.size()];
        for (Term term : used) {
            int place = channels.indexOf(candidates.channelOf(term)) * rhythms.size()
                    + rhythms.indexOf(candidates.rhythmOf(term));
            table[place] = Math.round(1000 * weights[term.column()] / largest) / 1000.0;
        }
        List<Part> parts = new ArrayList<>();
        for (Rhythm rhythm : rhythms) {
            List<Term> others = without(terms, rhythm);
            double added = auc - (others.isEmpty() ? 0.5 : validation.auc(others));
            parts.add(new Part(
                    rhythm.bandHz(),
                    rhythm.sign(),
                    channelsOf(only(used, rhythm)),
                    validation.auc(only(terms, rhythm)),
                    added));
        }
        rhythmsOf(offered).stream()
                .filter(rhythm -> !rhythms.contains(rhythm))
                .forEach(rhythm -> parts.add(new Part(
                        rhythm.bandHz(), rhythm.sign(), List.of(), validation.auc(only(offered, rhythm)), null)));
        int consecutive = chooseSwitch(falseRate);
        return new Combination(
                channels,
                rhythms.stream().map(Rhythm::bandHz).toList(),
                Arrays.stream(table).boxed().toList(),
                windowMs,
                consecutive,
                falseRate,
                notchHz,
                parts,
                auc,
                oneBandAuc,
                validation.movementShare(terms, consecutive, falseRate));
    }

    private List<String> channelsOf(List<Term> some) {
        return some.stream()
                .sorted(Comparator.comparingInt(Term::column))
                .map(candidates::channelOf)
                .distinct()
                .toList();
    }

    private List<Rhythm> rhythmsOf(List<Term> some) {
        return some.stream().map(candidates::rhythmOf).distinct().toList();
    }

    private List<Term> only(List<Term> some, Rhythm rhythm) {
        return some.stream()
                .filter(term -> candidates.rhythmOf(term).equals(rhythm))
                .toList();
    }

    private List<Term> without(List<Term> some, Rhythm rhythm) {
        return some.stream()
                .filter(term -> !candidates.rhythmOf(term).equals(rhythm))
                .toList();
    }
}
