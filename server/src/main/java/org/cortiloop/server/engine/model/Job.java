package org.cortiloop.server.engine.model;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputChecks;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.plot.ReportFiles;
import org.jspecify.annotations.Nullable;

/**
 * What the commands on models share: the open recordings, and the part of them to use.
 *
 * @param spanS applies to each recording
 * @param intensities empty for all
 * @param watching what becomes of the stretches under an alarm
 */
public record Job(
        List<Input> inputs,
        Range spanS,
        List<Double> intensities,
        Watching watching,
        @Nullable ReportFiles report,
        Consumer<String> warnings,
        Meter meter) {
    /** Shows nothing. */
    public static final Meter UNWATCHED = (name, total) -> new Task() {
        @Override
        public void advance(long amount) {}

        @Override
        public void close() {}
    };

    /** How the watch's alarms are heeded. */
    public enum Watching {
        OFF,
        /** For scoring: just the steps that the live loop would make invalid are left out. */
        AS_LIVE,
        /** For learning: so is what led up to each alarm. */
        WITH_LEAD_UP
    }

    /** A recording, and the name that the user knows it by. */
    public record Input(Path path, Recording recording) {
        public ChannelLayout layout() {
            return recording.layout();
        }

        /** For a report, which may be passed on, and so shows no folder. */
        public String fileName() {
            return String.valueOf(path.toAbsolutePath().normalize().getFileName());
        }

        /** Puts the file's name before any {@link InputException} from the work. */
        public <T> T naming(Supplier<T> work) {
            return InputChecks.prefixed(path + ": ", work);
        }
    }

    /** Shows the progress of a task. */
    public interface Meter {
        Task begin(String name, long total);
    }

    /** A task under way. */
    public interface Task extends AutoCloseable {
        /** Any thread may call it. */
        void advance(long amount);

        @Override
        void close();
    }

    public Job with(List<Input> others) {
        return new Job(others, spanS, intensities, watching, report, warnings, meter);
    }

    public Job forLearning() {
        Watching stricter = watching == Watching.OFF ? watching : Watching.WITH_LEAD_UP;
        return new Job(inputs, spanS, intensities, stricter, report, warnings, meter);
    }

    public boolean simulated() {
        return inputs.stream().anyMatch(input -> input.recording().simulated());
    }

    public void warn(String sentence) {
        warnings.accept(sentence);
    }
}
