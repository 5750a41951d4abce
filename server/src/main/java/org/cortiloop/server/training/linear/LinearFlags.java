package org.cortiloop.server.training.linear;

import static org.cortiloop.dsp.input.InputChecks.require;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.trials.Mains;
import org.cortiloop.server.engine.trials.RecordingSite;
import org.cortiloop.server.engine.trials.SurveyedSpectrum;
import org.cortiloop.server.training.FlagChecks;
import org.cortiloop.server.training.Workers;
import org.cortiloop.server.training.classifier.ClassifierInputFlags;
import org.cortiloop.server.training.classifier.Dataset;
import org.cortiloop.server.training.classifier.TrialFlags;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that the three kinds share, and the way from them to trials and inputs. */
@Command
final class LinearFlags {
    /** Filters and Burg fits work best with the bands well below half the rate, but not far below. */
    private static final double RATE_OVER_HIGHEST = 4;

    /** High gamma follows movement so closely that a longer window adds more lag than it takes away noise. */
    private static final double INTRACRANIAL_WINDOW_MS = 500;

    /** Mains this far above the highest band still leaks into it. */
    private static final double NOTCH_REACH = 1.15;

    /** Higher multiples are weak, and each notch takes time. */
    private static final double HIGHEST_NOTCH_HZ = 300;

    private static final int MOST_BANDS = 32;

    @Mixin
    private TrialFlags trials;

    @Mixin
    private ClassifierInputFlags inputs;

    @Option(
            names = "--bands-hz",
            split = ",",
            paramLabel = "FROM:TO",
            description = "Such as 8:13,13:30. Default: parts of 8 to 30 Hz, and high gamma on an intracranial signal.")
    private List<String> bands = new ArrayList<>();

    @Option(
            names = "--signal",
            paramLabel = "scalp|intracranial",
            description =
                    "Sets the default bands and window. Default: as the channels' kinds say, or else their spectrum.")
    private @Nullable String signal;

    @Option(names = "--folds", paramLabel = "N", description = "Of the validation. Default: 5.")
    private int folds = 5;

    @Mixin
    private Workers workers = new Workers();

    /** Takes the window for the scalp, and the edges of the bands that hold the rhythms. */
    LinearSetup setup(Job job, double scalpWindowMs, double... rhythmEdgesHz) throws IOException {
        require(folds >= 2 && folds <= 100, "--folds must lie between 2 and 100.");
        threads();
        List<Band> chosen = new ArrayList<>(givenBands());
        Dataset data = trials.dataset(job);
        data.requireTrials(LinearValidation.LEAST_TRIALS);
        Recording first = data.sources().get(0).recording();
        double rateHz = first.layout().rateHz();
        int[] channels = first.layout().indicesOf(inputs.channels(data));
        SurveyedSpectrum spectrum = new SurveyedSpectrum(first, channels);
        Mains mains = Mains.of(spectrum);
        Optional<RecordingSite> known = givenSite().or(() -> RecordingSite.ofKinds(first.layout(), channels));
        RecordingSite site = known.orElseGet(() -> RecordingSite.of(spectrum));
        List<Band> highGamma = mains.highGammaBands(rateHz);
        boolean fast = site == RecordingSite.INTRACRANIAL && !highGamma.isEmpty();
        if (bands.isEmpty()) {
            IntStream.range(1, rhythmEdgesHz.length)
                    .forEach(i -> chosen.add(new Band(rhythmEdgesHz[i - 1], rhythmEdgesHz[i])));
            chosen.addAll(fast ? highGamma : List.of());
        }
        double highestHz = chosen.stream().mapToDouble(Band::highHz).max().orElseThrow();
        boolean readsHighGamma = highestHz > Mains.HIGH_GAMMA.lowHz();
        double windowMs = fast && readsHighGamma ? INTRACRANIAL_WINDOW_MS : scalpWindowMs;
        Inputs found = inputs.inputs(data, windowMs, RATE_OVER_HIGHEST * highestHz, job.warnings());
        found.requireBelowNyquist(highestHz);
        List<Double> notchHz = mains.multiplesUpTo(Math.min(NOTCH_REACH * highestHz, HIGHEST_NOTCH_HZ)).stream()
                .filter(hz -> readsHighGamma && hz < 0.49 * found.rowRateHz())
                .toList();
        String reason = bands.isEmpty() ? reason(site, known.isPresent(), highGamma, found) : "";
        return new LinearSetup(data.watched(job, found), found, List.copyOf(chosen), notchHz, reason);
    }

    int threads() {
        return workers.threads();
    }

    int folds() {
        return folds;
    }

    private List<Band> givenBands() {
        require(bands.size() <= MOST_BANDS, "--bands-hz takes at most " + MOST_BANDS + " bands.");
        String rule = "--bands-hz takes bands as FROM:TO with 0.1 <= FROM < TO, such as 8:13,13:30";
        return bands.stream().map(text -> FlagChecks.band(text, rule)).toList();
    }

    private Optional<RecordingSite> givenSite() {
        return Optional.ofNullable(signal)
                .map(typed -> FlagChecks.oneOf("--signal", typed, "scalp", "intracranial") == 0
                        ? RecordingSite.SCALP
                        : RecordingSite.INTRACRANIAL);
    }

    private static String reason(RecordingSite site, boolean known, List<Band> highGamma, Inputs found) {
        if (site == RecordingSite.SCALP) {
            return known || highGamma.isEmpty()
                    ? ""
                    : "The spectrum does not look intracranial, so high gamma is left out; --signal intracranial adds it.";
        }
        if (highGamma.isEmpty()) {
            return "The rate is too low for high gamma, which tells the most on intracranial channels; record at 500 Hz or more.";
        }
        return (known ? "The channels are intracranial" : "The spectrum looks intracranial")
                + ", so the bands include high gamma at "
                + Words.list(highGamma.stream().map(Band::label).toList())
                + ", and the window is " + Words.number(found.windowMs()) + " ms"
                + (known ? "." : "; --signal scalp leaves it out.");
    }
}
