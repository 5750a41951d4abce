package org.cortiloop.server.analysis.screening;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cortiloop.dsp.signal.ScalpSite;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Vectors;
import org.cortiloop.server.engine.trials.Rejection;
import org.cortiloop.server.engine.trials.Variances;

/** Judges each channel in each epoch, and so finds what is left out: a channel of one trial, a trial, or a channel. */
final class TrialSieve {
    /** What was measured of an epoch. A channel without a signal has a log power that is not finite. */
    record Measured(Epochs.Epoch epoch, double[][] logPower, Variances variances) {}

    /** A trial that stays, and the rows of the map that it says nothing about. */
    record Kept(Measured measured, Set<Integer> spoiltRows) {}

    private final Contacts contacts;
    private final Rejection rules;
    private final List<String> channels;
    private final int[] contactIndices;
    private final IntPredicate judged;
    private final int[] timesWorst;
    private final List<Kept> kept = new ArrayList<>();
    private final List<ScreeningResult.Trial> trials = new ArrayList<>();

    /** Takes the epochs that have no flaw and no alarm, by their index. */
    TrialSieve(
            ScreenedRecordings inputs,
            Epochs epochs,
            Contacts contacts,
            Rejection rules,
            int[] contactIndices,
            Map<Integer, Measured> whole) {
        this.contacts = contacts;
        this.rules = rules;
        this.contactIndices = contactIndices;
        channels = Arrays.stream(contactIndices)
                .mapToObj(inputs.layout()::plainName)
                .toList();
        timesWorst = new int[channels.size()];
        boolean cap = ScalpSite.isCap(inputs.layout());
        // Blinks would cost half of all trials, on channels that are never suggested.
        judged = row -> !(cap
                && ScalpSite.of(channels.get(row)).filter(ScalpSite::isNearEyes).isPresent());
        Map<Integer, Rejection.Usual> usual = new HashMap<>();
        for (int index = 0; index < epochs.all().size(); index++) {
            Epochs.Epoch epoch = epochs.all().get(index);
            Measured measured = whole.get(index);
            Outcome outcome = measured == null
                    ? new Outcome(
                            false,
                            epochs.flaw(epoch).orElse(contacts.alarmIn(index).orElse("")),
                            Set.of())
                    : judge(
                            index,
                            measured,
                            usual.computeIfAbsent(epoch.source(), source -> usualOf(whole.values(), source)));
            if (measured != null && outcome.keep()) {
                kept.add(new Kept(measured, outcome.spoiltRows()));
            }
            trials.add(new ScreeningResult.Trial(
                    index + 1,
                    inputs.files().get(epoch.source()).toString(),
                    epoch.phase().name(),
                    (double) epoch.phase().start() / inputs.layout().rateHz(),
                    outcome.keep(),
                    outcome.reason(),
                    outcome.spoiltRows().stream().map(channels::get).toList()));
        }
    }

    private record Outcome(boolean keep, String reason, Set<Integer> spoiltRows) {}

    List<Kept> kept() {
        return kept;
    }

    List<ScreeningResult.Trial> trials() {
        return trials;
    }

    /** The contacts that had better go than spoil trial after trial, and the reference with them. */
    Set<Integer> spikyContacts() {
        Set<Integer> spiky = IntStream.range(0, channels.size())
                .filter(row -> timesWorst[row] > Contacts.MAX_DEFECT_SHARE * trials.size())
                .mapToObj(row -> contactIndices[row])
                .collect(Collectors.toSet());
        return spiky.size() < channels.size() ? spiky : Set.of();
    }

    private Outcome judge(int index, Measured measured, Rejection.Usual usual) {
        int trial = index + 1;
        Set<Integer> silent = IntStream.range(0, channels.size())
                .filter(row -> !Arrays.stream(measured.logPower()[row]).allMatch(Double::isFinite))
                .boxed()
                .collect(Collectors.toCollection(TreeSet::new));
        int[] outliers = rules.outliers(measured.variances(), usual, judged);
        countWorst(outliers, row -> usual.ratio(measured.variances(), row));
        if (!Rejection.areFew(silent.size(), channels.size())) {
            return new Outcome(false, contacts.defectIn(index).orElse("a channel has no signal"), Set.of());
        }
        Set<Integer> spoilt = new TreeSet<>(silent);
        if (rules.looksAtSignal()) {
            Arrays.stream(contacts.defectiveIn(index)).flatMap(this::rowsOf).forEach(spoilt::add);
        }
        List<String> findings = new ArrayList<>(rules.findings(measured.variances(), usual, channels, spoilt, judged));
        Arrays.stream(outliers).forEach(spoilt::add);
        boolean few = Rejection.areFew(spoilt.size(), channels.size());
        if (!few) {
            contacts.defectIn(index).ifPresent(findings::add);
        }
        boolean keep = rules.keeps(trial, findings);
        Set<Integer> leftOut = few && !rules.keep().contains(trial) ? spoilt : silent;
        return new Outcome(keep, rules.reason(trial, findings), keep ? leftOut : Set.of());
    }

    /** A contact that has no row is part of the reference, and so may reach any. */
    private IntStream rowsOf(int contact) {
        int row = Arrays.binarySearch(contactIndices, contact);
        return row < 0 ? IntStream.range(0, channels.size()) : IntStream.of(row);
    }

    /** Blames a channel only where it stands out: not for what all share, nor for a worse one's echo in the reference. */
    private void countWorst(int[] outliers, IntToDoubleFunction ratio) {
        double common = Descriptive.quantile(Vectors.of(channels.size(), ratio), 0.5);
        for (int row : outliers) {
            double own = ratio.applyAsDouble(row);
            if (own > rules.varianceFactor() * common
                    && own * rules.varianceFactor() > ratio.applyAsDouble(outliers[0])) {
                timesWorst[row]++;
            }
        }
    }

    private Rejection.Usual usualOf(Collection<Measured> all, int source) {
        Map<Boolean, List<Variances>> byMove = all.stream()
                .filter(one -> one.epoch().source() == source)
                .collect(Collectors.groupingBy(
                        one -> one.epoch().move(), Collectors.mapping(Measured::variances, Collectors.toList())));
        return Rejection.Usual.of(
                byMove.getOrDefault(true, List.of()), byMove.getOrDefault(false, List.of()), channels.size());
    }
}
