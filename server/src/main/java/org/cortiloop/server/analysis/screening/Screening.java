package org.cortiloop.server.analysis.screening;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cortiloop.decoders.features.FeatureSettings;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.filter.Decimator;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.ScalpSite;
import org.cortiloop.dsp.statistics.PermutationTest;
import org.cortiloop.dsp.statistics.SignedR2;
import org.cortiloop.server.analysis.screening.ScreeningResult.Combination;
import org.cortiloop.server.analysis.screening.ScreeningResult.Peak;
import org.cortiloop.server.analysis.screening.ScreeningResult.Suggestion;
import org.cortiloop.server.engine.model.OpenInputs;
import org.cortiloop.server.engine.trials.Mains;

/** A finished screening analysis, after Walter and others (2012). It holds no file open. */
public final class Screening {
    private static final int SPECTRA_PERCENT = 30, SHUFFLES_PERCENT = 40;
    private static final double HIGHEST_NOTCH_HZ = 200;
    private static final int FEW_TRIALS = 12;

    private final ScreeningResult result;
    private final ProtocolDraft draft;

    private Screening(ScreenedRecordings inputs, ScreeningOptions options) throws IOException {
        Epochs epochs = new Epochs(inputs, options);
        Contacts contacts = new Contacts(inputs, epochs, options);
        Measurements measured = Measurements.of(
                inputs,
                epochs,
                contacts,
                options,
                new Share(options.progress, SPECTRA_PERCENT, epochs.all().size()));
        Set<Integer> namedChannels = namedRows(inputs.layout(), measured, options);
        double[][] features = measured.features();
        boolean[] labels = measured.labels();
        PermutationTest test = shuffle(features, labels, options);
        double threshold = test.threshold(options.alpha);
        double[] hz = measured.spectra().hz();
        double[][] signedR2 = new double[measured.channels().size()][hz.length];
        for (int feature = 0; feature < features.length; feature++) {
            signedR2[feature / hz.length][feature % hz.length] = SignedR2.of(features[feature], labels);
        }
        SignalSettings signal = contacts.signal();
        ScreeningResult.R2Map map = new ScreeningResult.R2Map(
                measured.channels(), measured.contactIndices(), signal.gridColumns(), hz, signedR2);
        Mains mains = mainsOn(measured.channels(), measured, options);
        Plausibility plausibility = new Plausibility(map, threshold, mains, ScalpSite.isCap(inputs.layout()));
        Chooser chooser = new Chooser(map, test, threshold, plausibility, namedChannels, options.bands);
        List<Peak> best = chooser.peakOfEachChannel();
        Suggestion suggestion = chooser.suggest();
        Peak sensorimotor = chooser.bestSensorimotorDrop().orElse(null);
        draft = new ProtocolDraft(inputs, contacts, options);
        List<String> notes = notes(contacts, measured, plausibility.isCap());
        Combination combined = null;
        if (!options.oneBand && !suggestion.channels().isEmpty()) {
            try {
                combined = combine(inputs, epochs, measured, chooser, mains, options);
            } catch (InputException e) {
                notes.add("No bands were combined. " + Words.reason(e));
            }
        }
        options.progress.accept(100 - SPECTRA_PERCENT - SHUFFLES_PERCENT);
        result = new ScreeningResult(
                Verdict.of(
                        suggestion,
                        combined,
                        best.get(0),
                        sensorimotor,
                        threshold,
                        !namedChannels.isEmpty() || !options.bands.isEmpty()),
                notes,
                inputs.simulated(),
                best.get(0).significant(),
                threshold,
                suggestion,
                combined,
                best,
                sensorimotor,
                measured.count(true),
                measured.count(false),
                measured.trials().stream().filter(trial -> !trial.kept()).toList(),
                List.copyOf(measured.trials()),
                new ScreeningResult.Method(
                        inputs.files().stream().map(Path::toString).toList(),
                        draft.participant(),
                        inputs.layout().rateHz(),
                        signal.reference(),
                        signal.badChannels(),
                        options.method.name().toLowerCase(Locale.ROOT),
                        options.windowMs,
                        epochs.fromS(true),
                        epochs.fromS(false),
                        epochs.lengthS(),
                        mains.hz(),
                        options.shuffles,
                        options.alpha,
                        options.seed),
                map);
    }

    /**
     * Screens recordings or session folders together. It takes seconds, on all cores.
     *
     * @throws InputException if the recordings do not suit the options, or hold too few trials
     */
    public static Screening of(List<Path> recordings, ScreeningOptions options) throws IOException {
        try (OpenInputs open = new OpenInputs()) {
            return new Screening(
                    ScreenedRecordings.of(options.cueing.applyTo(open.all(recordings, options.opener))), options);
        }
    }

    public ScreeningResult result() {
        return result;
    }

    /**
     * The text of a motor-feedback protocol with the suggested features, and otherwise as the screened recording was.
     *
     * @throws InputException if nothing is suggested
     */
    public String protocol() {
        Suggestion single = result.suggested();
        if (single.channels().isEmpty()) {
            throw new InputException(
                    "This screening suggests no feature; choose channels and a band, or record more trials.");
        }
        Combination combined = result.combined();
        return combined == null ? protocol(single.channels(), single.bandsHz(), single.sign()) : draft.yaml(combined);
    }

    /**
     * The text of a motor-feedback protocol with these features, and otherwise as the screened recording was.
     *
     * @param bandsHz pairs of a lower and a higher frequency
     * @param sign -1 for power that falls with movement, 1 for power that rises
     * @throws InputException if the loop could not run it on the screened channels
     */
    public String protocol(List<String> channels, List<List<Double>> bandsHz, int sign) {
        return draft.yaml(channels, bandsHz, sign);
    }

    private Combination combine(
            ScreenedRecordings inputs,
            Epochs epochs,
            Measurements measured,
            Chooser chooser,
            Mains overall,
            ScreeningOptions options)
            throws IOException {
        double rateHz = inputs.layout().rateHz()
                / draft.signal(List.of()).decimation(inputs.layout().rateHz());
        double highestHz = Decimator.CUTOFF_SHARE * rateHz;
        Suggestion single = chooser.suggest();
        // Hum on the few channels that matter may not show in the mean of a grid.
        Mains local = mainsOn(single.channels(), measured, options);
        Mains mains = local.hz().size() == 1 ? local : overall;
        // Both frequencies stand for "neither shows".
        List<Double> notchHz =
                mains.hz().size() == 1 ? mains.multiplesUpTo(Math.min(highestHz, HIGHEST_NOTCH_HZ)) : List.of();
        SignalSettings signal = draft.signal(notchHz);
        Candidates candidates = new Candidates(chooser, single, mains.highGammaBands(rateHz), options.bands, highestHz);
        DoubleFunction<FeatureSettings> features =
                windowMs -> draft.features(candidates.channels(), candidates.bandsHz(), windowMs);
        return Combiner.combine(
                candidates,
                // A window that is mostly of the phase before teaches nothing.
                windowMs -> new Validation(
                        StepPowers.of(inputs, measured.keptEpochs(), signal, features.apply(windowMs)),
                        Math.max(epochs.fromS(true), windowMs / 2000),
                        Math.max(epochs.fromS(false), windowMs / 2000)),
                1000 * features.apply(options.windowMs).order() / rateHz,
                Objects.requireNonNullElse(options.falseRate, draft.falseRate()),
                notchHz);
    }

    private static PermutationTest shuffle(double[][] features, boolean[] labels, ScreeningOptions options) {
        PermutationTest test =
                new PermutationTest(features, labels, options.shuffles, options.seed, Instructions.best());
        Runnable onBlock = new Share(options.progress, SHUFFLES_PERCENT, test.blockCount());
        IntStream.range(0, test.blockCount()).parallel().forEach(block -> {
            test.runBlock(block);
            onBlock.run();
        });
        return test;
    }

    private static Mains mainsOn(List<String> channels, Measurements measured, ScreeningOptions options) {
        return Mains.of(options.mainsHz, measured.spectra().bins(), bin -> measured.meanLogPower(channels, bin));
    }

    /** The map's rows that the clinician confined the choice to. It checks the bands too, before the long part begins. */
    private static Set<Integer> namedRows(ChannelLayout layout, Measurements measured, ScreeningOptions options) {
        double[] hz = measured.spectra().hz();
        for (Band band : options.bands) {
            if (Arrays.stream(hz).noneMatch(one -> one >= band.lowHz() && one <= band.highHz())) {
                throw new InputException("The band " + Words.number(band.lowHz()) + "-" + Words.number(band.highHz())
                        + " Hz holds none of the map's frequencies, which are the multiples of " + Words.number(hz[0])
                        + " Hz up to "
                        + Words.number(hz[hz.length - 1]) + " Hz.");
            }
        }
        Set<Integer> rows = new HashSet<>();
        for (String name : options.channels) {
            int row = Arrays.binarySearch(measured.contactIndices(), layout.indexOf(name));
            if (row < 0) {
                throw new InputException("Channel " + name
                        + " is not screened, being bad, no brain signal or the reference; take it out of --channels.");
            }
            rows.add(row);
        }
        return rows;
    }

    private static List<String> notes(Contacts contacts, Measurements measured, boolean cap) {
        List<String> notes = new ArrayList<>(contacts.notes());
        long alarmed = IntStream.range(0, measured.trials().size())
                .filter(trial -> contacts.alarmIn(trial).isPresent())
                .count();
        if (alarmed > 0) {
            notes.add("An alarm of the watch took out " + alarmed
                    + " of the trials; look at the signal, since it may be a seizure.");
        }
        Map<String, Long> spoilt = measured.trials().stream()
                .flatMap(trial -> trial.channelsLeftOut().stream())
                .collect(Collectors.groupingBy(name -> name, LinkedHashMap::new, Collectors.counting()));
        if (!spoilt.isEmpty()) {
            notes.add("Left out of single trials, which were kept: "
                    + Words.list(spoilt.entrySet().stream()
                            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                            .map(entry -> entry.getKey() + " (" + entry.getValue() + ")")
                            .toList())
                    + ".");
        }
        if (Math.min(measured.count(true), measured.count(false)) < FEW_TRIALS) {
            notes.add("With so few trials only a very strong effect can show; 24 to 30 of each kind are usual.");
        }
        if (cap
                && measured.channels().size() >= 16
                && contacts.signal().reference().equals(List.of("none"))) {
            notes.add(
                    "The channels were not re-referenced; on the scalp, an average reference usually shows the rhythms better.");
        }
        if (!cap) {
            notes.add(
                    "The channel names do not tell where the contacts lie; check the suggestion against the anatomy.");
        }
        return notes;
    }

    /** Spreads some percent of the progress over a number of steps. */
    private static final class Share implements Runnable {
        private final IntConsumer progress;
        private final int percent;
        private final int steps;
        private int done;

        Share(IntConsumer progress, int percent, int steps) {
            this.progress = progress;
            this.percent = percent;
            this.steps = steps;
        }

        @Override
        public synchronized void run() {
            int before = done++ * percent / steps;
            progress.accept(done * percent / steps - before);
        }
    }
}
