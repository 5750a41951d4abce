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
 */
public record Job(
        List<Input> inputs,
        Range spanS,
        List<Double> intensities,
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

    public boolean simulated() {
        return inputs.stream().anyMatch(input -> input.recording().simulated());
    }

    public void warn(String sentence) {
        warnings.accept(sentence);
    }
}
