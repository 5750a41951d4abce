package org.cortiloop.server.cli;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import picocli.CommandLine.Command;

/** The flags of every command that opens a recording. */
@Command
final class RecordingOptions {
    /** Opens a recording, and passes on what is odd in it. */
    Recording open(Path path, Consumer<String> warnings) {
        Recording recording = Recordings.open(path);
        recording.warnings().forEach(warnings);
        return recording;
    }
}
