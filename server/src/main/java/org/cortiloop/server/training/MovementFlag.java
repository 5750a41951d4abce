package org.cortiloop.server.training;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.trials.SelfPaced;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The flag that takes trials from what the patient did, and not from cues. */
@Command
public final class MovementFlag {
    @Option(
            names = "--movement",
            split = ",",
            paramLabel = "CHANNELS",
            description =
                    "Take move and rest from these glove, force or EMG channels; names, or patterns with * and ?.")
    private List<String> channels = new ArrayList<>();

    /** As they were typed. */
    public List<String> channels() {
        return List.copyOf(channels);
    }

    public boolean isGiven() {
        return !channels.isEmpty();
    }

    /** As {@link SelfPaced}, saying what was found; without the flag, as it is. The caller still closes the input. */
    public Job.Input applyTo(Job.Input input, Consumer<String> notes) throws IOException {
        if (!isGiven()) {
            return input;
        }
        Consumer<String> named = sentence -> notes.accept(input.path() + ": " + sentence);
        try {
            SelfPaced paced = SelfPaced.of(input.recording(), channels, named);
            named.accept(paced.finding());
            return new Job.Input(input.path(), paced);
        } catch (InputException e) {
            throw new InputException(input.path() + ": --movement: " + e.getMessage(), e);
        }
    }

    /** The same for each. */
    public List<Job.Input> applyTo(List<Job.Input> inputs, Consumer<String> notes) throws IOException {
        List<Job.Input> paced = new ArrayList<>();
        for (Job.Input input : inputs) {
            paced.add(applyTo(input, notes));
        }
        return paced;
    }
}
