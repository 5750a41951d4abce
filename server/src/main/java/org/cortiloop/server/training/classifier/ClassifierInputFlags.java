package org.cortiloop.server.training.classifier;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The flags that say what a classifier reads of the signal. */
@Command
public final class ClassifierInputFlags {
    /** Fewer channels than this share too much of one rhythm for their mean to be a reference. */
    private static final int LEAST_FOR_AVERAGE = 8;

    private static final double USUAL_STEP_MS = 40;

    @Option(
            names = "--channels",
            split = ",",
            paramLabel = "NAME",
            description = "Names, patterns with * and ?, or 'all'. Default: FC5 to CP6 where the names tell, else all.")
    private List<String> channels = new ArrayList<>();

    @Option(
            names = "--reference",
            split = ",",
            paramLabel = "HOW",
            description =
                    "none; inputs, for their mean; average, for that of all channels; or channels. Default: inputs"
                            + " if there are at least 8, else none.")
    private List<String> reference = new ArrayList<>();

    @Option(names = "--window-ms", paramLabel = "MS", description = "How much signal each score rests on.")
    private @Nullable Double windowMs;

    @Option(names = "--step-ms", paramLabel = "MS", description = "From one score to the next. Default: 40.")
    private double stepMs = USUAL_STEP_MS;

    /**
     * The inputs for these recordings. Throws {@link InputException} if the flags do not suit them.
     *
     * @param leastRateHz the signal is decimated by the largest whole factor that leaves this rate; infinite for none
     */
    public Inputs inputs(Dataset data, double usualWindowMs, double leastRateHz, Consumer<String> warnings)
            throws IOException {
        ChannelLayout layout = data.sources().get(0).layout();
        requireOneRate(data);
        InputChoice choice = new InputChoice(data, warnings);
        List<String> chosen = chosenBy(choice);
        List<String> common;
        if (says(reference, "none") || (reference.isEmpty() && chosen.size() < LEAST_FOR_AVERAGE)) {
            common = List.of();
        } else if (reference.isEmpty() || says(reference, "inputs")) {
            common = chosen;
        } else {
            common = says(reference, "average") ? choice.all() : choice.named("--reference", reference);
        }
        if (common.size() == 1 && chosen.containsAll(common)) {
            throw new InputException("Channel " + common.get(0)
                    + " is its own reference and would always be 0; change --reference or --channels.");
        }
        return new Inputs(
                layout.rateHz(),
                chosen,
                common,
                (int) Math.max(1, layout.rateHz() / leastRateHz),
                Objects.requireNonNullElse(windowMs, usualWindowMs),
                stepMs,
                data.sources().stream().anyMatch(source -> source.recording().simulated()));
    }

    /** The channels of {@link #inputs}, for what must be settled before those. */
    public List<String> channels(Dataset data) throws IOException {
        return chosenBy(new InputChoice(data, toldLater -> {}));
    }

    private List<String> chosenBy(InputChoice choice) throws IOException {
        if (channels.isEmpty()) {
            return choice.usual();
        }
        return says(channels, "all") ? choice.all() : choice.named("--channels", channels);
    }

    private static void requireOneRate(Dataset data) {
        TrialRecording first = data.sources().get(0);
        for (TrialRecording source : data.sources()) {
            if (!source.layout().hasRate(first.layout().rateHz())) {
                throw new InputException(first.name() + " has "
                        + Words.number(first.layout().rateHz()) + " Hz, and " + source.name() + " has "
                        + Words.number(source.layout().rateHz()) + " Hz; train on recordings of one rate.");
            }
        }
    }

    private static boolean says(List<String> flag, String word) {
        return flag.size() == 1 && flag.get(0).strip().equalsIgnoreCase(word);
    }
}
