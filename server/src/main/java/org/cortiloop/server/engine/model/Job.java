package org.cortiloop.server.engine.model;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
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
    public record Input(Path path, Recording recording) {}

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

    /** Throws {@link InputException} if the report, or the numbers beside it, would take this file's place. */
    public void requireApartFromReport(Path file) {
        if (report != null
                && Stream.of(report.html(), report.json(), report.csv())
                        .anyMatch(part -> part.toAbsolutePath()
                                .normalize()
                                .equals(file.toAbsolutePath().normalize()))) {
            throw new InputException(
                    "The report's files would replace " + file + "; choose another name for the report.");
        }
    }

    public boolean simulated() {
        return inputs.stream().anyMatch(input -> input.recording().simulated());
    }
}
