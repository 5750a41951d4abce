package org.cortiloop.server.analysis.screening;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.cortiloop.dsp.filter.Aligner;
import org.cortiloop.dsp.filter.Montage;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Vectors;
import org.cortiloop.server.engine.trials.Rejection;
import org.cortiloop.server.engine.trials.Variances;

/** The spectrum of every epoch that stays in the analysis. */
final class Measurements {
    private static final int MIN_TRIALS = 3;

    private final TrialSieve sieve;
    private final List<TrialSieve.Kept> kept;
    private final List<String> channels;
    private final int[] contactIndices;
    private final Spectra spectra;

    private Measurements(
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
        Map<Integer, TrialSieve.Measured> whole = new TreeMap<>();
        for (int index = 0; index < epochs.all().size(); index++) {
            Epochs.Epoch epoch = epochs.all().get(index);
            if (epochs.flaw(epoch).isEmpty() && contacts.alarmIn(index).isEmpty()) {
                float[] frames = epochs.read(epoch);
                if (aligner != null) {
                    aligner.restart();
                    frames = aligner.apply(frames, 0, epochs.samples());
                }
                Variances variances = Variances.of(frames, epochs.samples(), montage, rules.emgIndex(layout));
                whole.put(index, new TrialSieve.Measured(epoch, spectra.logPower(frames), variances));
            }
            onEpoch.run();
        }
        sieve = new TrialSieve(inputs, epochs, contacts, rules, contactIndices, whole);
        kept = sieve.kept();
    }

    /** Takes spiky channels out of the contacts, but for those that the clinician asked for, and then measures again. */
    static Measurements of(
            ScreenedRecordings inputs, Epochs epochs, Contacts contacts, ScreeningOptions options, Runnable onEpoch)
            throws IOException {
        Measurements measured = new Measurements(inputs, epochs, contacts, options, onEpoch);
        Set<Integer> spiky = new HashSet<>(measured.sieve.spikyContacts());
        options.channels.forEach(name -> spiky.remove(inputs.layout().indexOf(name)));
        if (spiky.isEmpty()) {
            measured.requireEnough(contacts);
            return measured;
        }
        contacts.leaveOutSpiky(spiky);
        return of(inputs, epochs, contacts, options, () -> {});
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
        return sieve.trials();
    }

    List<Epochs.Epoch> keptEpochs() {
        return kept.stream().map(one -> one.measured().epoch()).toList();
    }

    int count(boolean move) {
        return (int) keptEpochs().stream().filter(epoch -> epoch.move() == move).count();
    }

    /** True for movement. */
    boolean[] labels() {
        boolean[] labels = new boolean[kept.size()];
        for (int trial = 0; trial < labels.length; trial++) {
            labels[trial] = kept.get(trial).measured().epoch().move();
        }
        return labels;
    }

    /** For each channel, and within it each frequency, the log power in every kept trial. */
    double[][] features() {
        int bins = spectra.bins().count();
        return IntStream.range(0, channels.size() * bins)
                .mapToObj(feature -> logPower(feature / bins, feature % bins))
                .toArray(double[][]::new);
    }

    /** Over these channels and all kept trials. */
    double meanLogPower(List<String> names, int bin) {
        return names.stream()
                .mapToDouble(name -> Descriptive.mean(logPower(channels.indexOf(name), bin)))
                .average()
                .orElseThrow();
    }

    /** Where the channel is spoilt it gets its mean, which knows no label and so leaves the permutation test valid. */
    private double[] logPower(int row, int bin) {
        double[] values = Vectors.of(
                kept.size(),
                trial -> kept.get(trial).spoiltRows().contains(row)
                        ? Double.NaN
                        : kept.get(trial).measured().logPower()[row][bin]);
        double mean = Arrays.stream(values).filter(Double::isFinite).average().orElse(0);
        return Arrays.stream(values)
                .map(value -> Double.isNaN(value) ? mean : value)
                .toArray();
    }

    private void requireEnough(Contacts contacts) {
        if (count(true) < MIN_TRIALS || count(false) < MIN_TRIALS) {
            throw new InputException("Only " + count(true) + " movement and " + count(false)
                    + " rest trials can be used, and at least "
                    + MIN_TRIALS + " of each are needed"
                    + trials().stream()
                            .filter(trial -> !trial.kept())
                            .findFirst()
                            .map(trial -> " (trial " + trial.trial() + ": " + trial.reason() + ")")
                            .orElse("")
                    + (IntStream.range(0, trials().size())
                                    .anyMatch(trial -> contacts.alarmIn(trial).isPresent())
                            ? "; name a bad lead with --bad-channels, or add --no-watch for a test signal."
                            : "; record more, 24 to 30 being usual."));
        }
    }
}
