package org.cortiloop.server.analysis.screening;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cortiloop.dsp.filter.Aligner;
import org.cortiloop.dsp.filter.Montage;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.ScalpSite;
import org.cortiloop.server.engine.trials.Rejection;
import org.cortiloop.server.engine.trials.Variances;

/** The spectrum of every epoch, and which of them stay in the analysis. */
final class Measurements {
    private static final int MIN_TRIALS = 3;

    private record Measured(Epochs.Epoch epoch, double[][] logPower, Variances variances) {}

    private final List<Measured> kept = new ArrayList<>();
    private final List<ScreeningResult.Trial> trials = new ArrayList<>();
    private final List<String> channels;
    private final int[] contactIndices;
    private final Spectra spectra;

    Measurements(
            ScreenedRecordings inputs, Epochs epochs, Contacts contacts, ScreeningOptions options, Runnable onEpoch)
            throws IOException {
        ChannelLayout layout = inputs.layout();
        Montage montage = contacts.signal().montage(layout, List.of("all"));
        contactIndices = IntStream.range(0, montage.outputCount())
                .map(montage::channelOf)
                .toArray();
        channels = Arrays.stream(contactIndices).mapToObj(layout::plainName).toList();
        spectra = new Spectra(montage, epochs, layout.rateHz(), options);
        Aligner aligner = contacts.signal().aligner(layout, epochs.samples());
        Rejection rules = options.rejection;
        rules.requireTrials(epochs.all().size());
        Map<Integer, Measured> usable = new TreeMap<>();
        for (int index = 0; index < epochs.all().size(); index++) {
            Epochs.Epoch epoch = epochs.all().get(index);
            if (epochs.flaw(epoch).isEmpty()) {
                float[] frames = epochs.read(epoch);
                if (aligner != null) {
                    aligner.restart();
                    frames = aligner.apply(frames, 0, epochs.samples());
                }
                double[][] logPower = spectra.logPower(frames);
                if (Arrays.stream(logPower).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
                    usable.put(
                            index,
                            new Measured(
                                    epoch,
                                    logPower,
                                    Variances.of(frames, epochs.samples(), montage, rules.emgIndex(layout))));
                }
            }
            onEpoch.run();
        }
        judge(inputs, epochs, contacts, rules, usable);
        if (count(true) < MIN_TRIALS || count(false) < MIN_TRIALS) {
            throw new InputException(
                    "Only " + count(true) + " movement and " + count(false) + " rest trials can be used, and at least "
                            + MIN_TRIALS + " of each are needed"
                            + trials.stream()
                                    .filter(trial -> !trial.kept())
                                    .findFirst()
                                    .map(trial -> " (trial " + trial.trial() + ": " + trial.reason() + ")")
                                    .orElse("")
                            + "; record more, 24 to 30 being usual.");
        }
    }

    List<String> channels() {
        return channels;
    }

    int[] contactIndices() {
        return contactIndices;
    }

    Spectra spectra() {
        return spectra;
    }

    List<ScreeningResult.Trial> trials() {
        return trials;
    }

    int count(boolean move) {
        return (int) kept.stream().filter(one -> one.epoch().move() == move).count();
    }

    /** True for movement. */
    boolean[] labels() {
        boolean[] labels = new boolean[kept.size()];
        for (int trial = 0; trial < labels.length; trial++) {
            labels[trial] = kept.get(trial).epoch().move();
        }
        return labels;
    }

    /** For each channel, and within it each frequency, the log power in every kept trial. */
    double[][] features() {
        int bins = spectra.bins().count();
        double[][] features = new double[channels.size() * bins][kept.size()];
        for (int trial = 0; trial < kept.size(); trial++) {
            double[][] logPower = kept.get(trial).logPower();
            for (int feature = 0; feature < features.length; feature++) {
                features[feature][trial] = logPower[feature / bins][feature % bins];
            }
        }
        return features;
    }

    /** Over all channels and kept trials. */
    double meanLogPower(int bin) {
        return kept.stream()
                .flatMap(one -> Arrays.stream(one.logPower()))
                .mapToDouble(row -> row[bin])
                .average()
                .orElseThrow();
    }

    private void judge(
            ScreenedRecordings inputs,
            Epochs epochs,
            Contacts contacts,
            Rejection rules,
            Map<Integer, Measured> usable) {
        boolean cap = ScalpSite.isCap(inputs.layout());
        // Blinks would cost half of all trials, on channels that are never suggested.
        IntPredicate judged = c -> !(cap
                && ScalpSite.of(channels.get(c)).filter(ScalpSite::isNearEyes).isPresent());
        Map<Integer, Rejection.Usual> usual = new HashMap<>();
        for (int index = 0; index < epochs.all().size(); index++) {
            Epochs.Epoch epoch = epochs.all().get(index);
            Measured measured = usable.get(index);
            String reason = epochs.flaw(epoch).orElse(contacts.defectIn(index).orElse("a channel has no signal"));
            boolean keep = false;
            if (measured != null) {
                Rejection.Usual level = usual.computeIfAbsent(
                        epoch.source(),
                        source -> Rejection.Usual.of(
                                variances(usable.values(), source, true),
                                variances(usable.values(), source, false),
                                channels.size()));
                List<String> findings = new ArrayList<>(rules.findings(measured.variances(), level, channels, judged));
                contacts.defectIn(index).filter(defect -> rules.looksAtSignal()).ifPresent(findings::add);
                keep = rules.keeps(index + 1, findings);
                reason = rules.reason(index + 1, findings);
                if (keep) {
                    kept.add(measured);
                }
            }
            trials.add(new ScreeningResult.Trial(
                    index + 1,
                    inputs.files().get(epoch.source()).toString(),
                    epoch.phase().name(),
                    (double) epoch.phase().start() / inputs.layout().rateHz(),
                    keep,
                    reason));
        }
    }

    private static List<Variances> variances(Collection<Measured> all, int source, boolean move) {
        return all.stream()
                .filter(one -> one.epoch().source() == source && one.epoch().move() == move)
                .map(Measured::variances)
                .toList();
    }
}
