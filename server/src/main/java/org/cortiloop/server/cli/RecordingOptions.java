package org.cortiloop.server.cli;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The flags of every command that opens a recording. */
@Command
final class RecordingOptions {
    @Option(names = "--rate", paramLabel = "HZ", description = "The sampling rate of a table with no time column.")
    private @Nullable Double rateHz;

    @Option(
            names = "--events",
            paramLabel = "FILE",
            description =
                    "A table of markers: onset, duration and label. Default: NAME_events.tsv or .csv beside the recording.")
    private @Nullable Path events;

    @Option(names = "--stream", paramLabel = "NAME", description = "The XDF stream or TDT store to read.")
    private @Nullable String stream;

    @Option(
            names = "--scale-uv",
            paramLabel = "N",
            description = "Microvolts per stored value, where a table, XDF stream or TDT store names no unit.")
    private @Nullable Double scaleUv;

    /** Opens a recording, and passes on what is odd in it. */
    Recording open(Path path, Consumer<String> warnings) {
        Recording recording = Recordings.open(path, new ReadOptions(rateHz, events, stream, scaleUv));
        recording.warnings().forEach(warnings);
        return recording;
    }
}
